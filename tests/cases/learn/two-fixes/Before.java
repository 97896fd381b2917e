package app;

import shop.*;

class Client {
    void a(Store s) {
        s.lookup("a").id();
    }

    void b(Store s) {
        s.lookup("b").text();
    }

    void c(Channel c) {
        c.setMode(Mode.FAST);
    }
}
