package app;

import com.google.common.base.Stopwatch;
import java.util.*;
import java.util.concurrent.TimeUnit;

class Uses {
    private Stopwatch uptime;

    void badField() {
        uptime = Stopwatch.createStarted();
        System.out.println("booting");
        uptime.start();
    }

    void badInBranch(boolean profile, Runnable job) {
        Stopwatch clock = Stopwatch.createStarted();
        if (profile) {
            clock.start();
        }
        job.run();
        System.out.println(clock);
    }

    void okUnstarted(Runnable job) {
        Stopwatch clock = Stopwatch.createUnstarted();
        clock.start();
        job.run();
        System.out.println(clock);
    }

    void okResumed(Runnable a, Runnable b) {
        Stopwatch clock = Stopwatch.createStarted();
        a.run();
        clock.stop();
        System.out.println(clock);
        clock.start();
        b.run();
    }

    void okResetFirst(Runnable a) {
        Stopwatch clock = Stopwatch.createStarted();
        a.run();
        clock.reset().start();
        a.run();
    }

    void okTwoWatches(Runnable a) {
        Stopwatch total = Stopwatch.createStarted();
        Stopwatch phase = Stopwatch.createUnstarted();
        phase.start();
        a.run();
        System.out.println(phase + " of " + total);
    }

    long okNeverRestarted(Runnable a) {
        Stopwatch clock = Stopwatch.createStarted();
        a.run();
        return clock.stop().elapsed(TimeUnit.SECONDS);
    }

    void okReassigned(Runnable a) {
        Stopwatch clock = Stopwatch.createStarted();
        a.run();
        System.out.println(clock);
        clock = Stopwatch.createUnstarted();
        clock.start();
    }
}
