package app;

import shop.*;

class Uses {
    void badOnce(Gate g, boolean busy) {
        if (busy) {
            g.await();
        }
    }

    void okLoop(Gate g) {
        do {
            g.await();
        } while (!g.isReady());
    }
}
