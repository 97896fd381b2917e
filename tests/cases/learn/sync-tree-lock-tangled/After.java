package app;

import corp.scene.*;
import java.util.*;

class Client {
    int populate(Scene scene, List<String> names) {
        int attached = 0;
        synchronized (scene.treeLock()) {
            for (String name : names) {
                scene.attach(nodeId(name));
                attached++;
            }
        }
        System.out.println(attached + " nodes attached");
        return attached;
    }

    private static String nodeId(String name) {
        return "node:" + name;
    }
}
