package app;

import shop.*;

class Client {
    void set(Channel c) {
        c.setTimeout(3);
        c.setMode(Mode.SAFE);
    }
}
