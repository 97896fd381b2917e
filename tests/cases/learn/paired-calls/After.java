package app;

import shop.*;

class Client {
    void run(Gate g, Runnable r) {
        g.acquire();
        try {
            r.run();
        } finally {
            g.release();
        }
    }
}
