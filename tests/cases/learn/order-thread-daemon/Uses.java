package app;

import java.util.*;

class Uses {
    private Thread reaper;

    static class Pump extends Thread {
    }

    void badField(Runnable job) {
        reaper = new Thread(job);
        reaper.start();
        System.out.println("reaping");
        reaper.setDaemon(true);
    }

    void badSubclass(boolean background) {
        Pump pump = new Pump();
        pump.start();
        if (background) {
            pump.setDaemon(true);
        }
    }

    void badLambda(List<Runnable> jobs, boolean daemon) {
        jobs.forEach(job -> {
            Thread w = new Thread(job);
            w.start();
            w.setDaemon(daemon);
        });
    }

    void badAlias(Runnable job) {
        Thread w = new Thread(job);
        w.start();
        Thread running = w;
        running.setDaemon(true);
    }

    void okPool(Runnable job, int size) {
        Thread w;
        for (int i = 0; i < size; i++) {
            w = new Thread(job);
            w.setDaemon(true);
            w.start();
        }
    }

    void okInterleaved(Runnable in, Runnable out) {
        Thread reader = new Thread(in);
        Thread writer = new Thread(out);
        reader.start();
        writer.setDaemon(true);
        writer.start();
    }

    void okNeverDaemon(Runnable job) {
        new Thread(job).start();
    }

    Thread okFactory(Runnable job) {
        Thread w = new Thread(job);
        w.setDaemon(true);
        return w;
    }

    void okNamedLater(boolean background) {
        Pump pump = new Pump();
        if (background) {
            pump.setDaemon(true);
        }
        pump.start();
        pump.setName("pump");
    }

    void okFieldReplaced(Runnable a, Runnable b) {
        reaper = new Thread(a);
        reaper.start();
        reaper = new Thread(b);
        reaper.setDaemon(true);
        reaper.start();
    }
}
