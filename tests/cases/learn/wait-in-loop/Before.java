package app;

import shop.*;

class Client {
    void pass(Gate g) {
        if (!g.isReady()) {
            g.await();
        }
    }
}
