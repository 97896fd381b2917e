package app;

import shop.*;

class Uses {
    void badAnonymous(Channel c) {
        Runnable r = () -> c.write("a");
        r.run();
    }

    void okGuarded(Channel c) {
        if (c.isOpen()) {
            c.write("a");
        }
    }
}
