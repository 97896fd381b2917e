package app;

import shop.*;

class Client {
    void pass(Gate g) {
        while (!g.isReady()) {
            g.await();
        }
    }
}
