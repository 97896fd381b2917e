package app;

import corp.scene.*;
import java.util.*;

class Uses {
    private Overlay hud;

    void badNoLock(String marker) {
        if (hud.layer() > 0) {
            hud.attach(marker);
        }
    }

    void badOtherScenesLock(Scene from, Scene to, String node) {
        synchronized (from.treeLock()) {
            to.attach(node);
        }
    }

    void badFetchedNotHeld(Scene world, String node) {
        Object lock = world.treeLock();
        System.out.println("using " + lock);
        world.attach(node);
    }

    synchronized void badOwnMonitor(Scene world, List<String> nodes) {
        nodes.forEach(world::attach);
    }

    void okField(String marker) {
        synchronized (hud.treeLock()) {
            this.hud.attach(marker);
        }
    }

    void okLockInLocal(Scene world, String node) {
        Object lock = world.treeLock();
        synchronized (lock) {
            world.attach(node);
        }
    }

    void okEachScene(List<Scene> worlds) {
        for (Scene world : worlds) {
            synchronized (world.treeLock()) {
                world.attach("sun");
            }
        }
    }

    void okBothLocks(Scene world, String node) {
        synchronized (world.treeLock()) {
            synchronized (hud.treeLock()) {
                world.attach(node);
                hud.attach(node);
            }
        }
    }

    void okRunUnderLockByHelper(Scene world, String node) {
        locked(world, () -> world.attach(node));
    }

    String okTitle(Scene world) {
        return world.title().trim();
    }

    private static void locked(Scene scene, Runnable change) {
        synchronized (scene.treeLock()) {
            change.run();
        }
    }
}
