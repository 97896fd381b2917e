package app;

import shop.*;

class Client {
    void a(Store store) {
        Row r = store.lookup("a");
        if (r != null) {
            r.id();
        }
    }

    void b(Store s) {
        Row r = s.lookup("b");
        if (r == null) {
            return;
        }
        r.text();
    }

    void c(Channel c) {
        System.out.println("mode");
        c.setMode(Mode.SAFE);
    }
}
