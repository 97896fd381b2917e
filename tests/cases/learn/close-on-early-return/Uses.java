package app;

import shop.*;

class Uses {
    void badReturn(Pool p, boolean b) {
        Channel c = p.borrow();
        if (b) {
            return;
        }
        c.close();
    }

    void okFinally(Pool p, boolean b) {
        Channel c = p.borrow();
        try {
            if (b) {
                return;
            }
            c.write("a");
        } finally {
            c.close();
        }
    }

    void okBorrowed(Channel c) {
        c.write("a");
    }
}
