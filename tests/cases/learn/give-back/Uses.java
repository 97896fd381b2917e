package app;

import java.util.*;
import shop.*;

class Uses {
    void badNever(Pool p) {
        p.borrow().write("a");
    }

    void badNotOnException(Pool p) {
        Channel c = p.borrow();
        c.write("a");
        p.giveBack(c);
    }

    void okFinally(Pool p) {
        Channel c = null;
        try {
            c = p.borrow();
            c.write("a");
        } finally {
            if (c != null) {
                p.giveBack(c);
            }
        }
    }

    Channel okReturned(Pool p) {
        return p.borrow();
    }

    void okCollected(Pool p, List<Channel> all) {
        all.add(p.borrow());
    }
}
