package app;

import shop.*;

class Client {
    void run(Gate g, Runnable r) {
        g.acquire();
        r.run();
        g.release();
    }
}
