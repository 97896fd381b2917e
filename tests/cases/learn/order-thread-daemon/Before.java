package app;

import java.util.*;

class Client {
    Thread launch(Runnable job) {
        Thread t = new Thread(job);
        t.start();
        t.setDaemon(true);
        return t;
    }
}
