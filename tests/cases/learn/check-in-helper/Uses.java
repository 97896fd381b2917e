package app;

import java.util.*;
import shop.*;

class Uses {
    void badNone(Store s) {
        s.channel("a").write("a");
    }

    void badClosedSince(Channel c) {
        if (c.isOpen()) {
            c.close();
            c.write("a");
        }
    }

    void badEither(Channel c, boolean force) {
        if (force || c.isOpen()) {
            c.write("a");
        }
    }

    void okInline(Channel c) {
        if (c.isOpen()) {
            c.write("a");
        }
    }

    void okOpposite(Channel c) {
        if (c.isClosed()) {
            return;
        }
        c.write("a");
    }

    void okRepaired(Channel c) {
        if (!c.isOpen()) {
            c.open();
        }
        c.write("a");
    }

    void okReplaced(Channel c, Store s) {
        if (!c.isOpen()) {
            c = s.channel("b");
        }
        c.write("a");
    }

    void okFiltered(List<Channel> all) {
        all.stream().filter(Channel::isOpen).forEach(c -> c.write("a"));
    }

    void okCompoundFlag(Channel c) {
        boolean usable = c != null && c.isOpen();
        if (usable) {
            c.write("a");
        }
    }

    void okComparedWithFalse(Channel c) {
        if (c.isOpen() == false) {
            return;
        }
        c.write("a");
    }

    void okCaller(Channel c) {
        if (c.isOpen()) {
            okCallee(c);
        }
    }

    private void okCallee(Channel c) {
        c.write("a");
    }
}
