package app;

import java.util.*;
import shop.*;

class Uses {
    void badOpen(Pool p) {
        Channel c = p.borrow();
        c.write("a");
        c.close();
    }

    void okClosed(Pool p) {
        Channel c = p.borrow();
        try {
            c.write("a");
        } finally {
            c.close();
        }
    }

    String okIndexed(List<String> all) {
        return all.get(0) + all.size();
    }

    String okTrimmed(String s) {
        return s.trim();
    }
}
