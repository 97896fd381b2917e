package app;

import java.util.*;
import shop.*;

class Uses {
    void badSometimes(Channel c, boolean b) {
        if (b) {
            c.close();
        }
        c.write("a");
    }

    void okOrder(Channel c) {
        try {
            c.write("a");
        } finally {
            c.close();
        }
    }

    void okNewOne(Store s) {
        Channel c = s.channel("a");
        c.close();
        c = s.channel("b");
        c.write("a");
    }

    void okEach(List<Channel> all) {
        for (Channel c : all) {
            c.write("a");
            c.close();
        }
    }

    void okReturnsFirst(Channel c, boolean b) {
        if (b) {
            c.close();
            return;
        }
        c.write("a");
    }

    void okExclusive(Channel c, boolean b) {
        if (b) {
            c.close();
        }
        if (!b) {
            c.write("a");
        }
    }
}
