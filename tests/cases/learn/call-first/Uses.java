package app;

import java.util.*;
import shop.*;

class Uses {
    void badNever(Store s) {
        s.channel("a").write("a");
    }

    void badLate(Store s) {
        Channel c = s.channel("a");
        c.write("a");
        c.authenticate("t");
    }

    void badSometimes(Store s, boolean b) {
        Channel c = s.channel("a");
        if (b) {
            c.authenticate("t");
        }
        c.write("a");
    }

    void badOther(Store s) {
        Channel c = s.channel("a");
        Channel d = s.channel("b");
        c.authenticate("t");
        d.write("a");
    }

    void okBothBranches(Store s, boolean b) {
        Channel c = s.channel("a");
        if (b) {
            c.authenticate("t");
        } else {
            c.authenticate("u");
        }
        c.write("a");
    }

    void okOnceForMany(Store s, List<String> all) {
        Channel c = s.channel("a");
        c.authenticate("t");
        all.forEach(c::write);
    }

    void okOnlyConfigured(Store s) {
        s.channel("a").setTimeout(1);
    }

    void okHelper(Store s) {
        Channel c = s.channel("a");
        login(c);
        c.write("a");
    }

    private void login(Channel c) {
        c.authenticate("t");
    }
}
