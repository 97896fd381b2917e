package app;

import shop.*;

class Uses {
    void badPlain(Channel c) {
        c.write("a");
    }

    void okGuarded(Channel c) {
        if (c.isOpen()) {
            c.write("a");
        }
    }
}
