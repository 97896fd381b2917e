package app;

import shop.*;

class Uses {
    void badNull(Store s) {
        s.lookup("z").text();
    }

    void badMode(Channel c) {
        c.setMode(Mode.FAST);
    }

    void okNeither(Store s) {
        s.at(0).text();
    }
}
