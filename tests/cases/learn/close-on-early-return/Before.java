package app;

import shop.*;

class Client {
    long first(Pool p, Store s) {
        Channel c = p.borrow();
        if (s.size() == 0) {
            return 0;
        }
        c.write("a");
        c.close();
        return 1;
    }
}
