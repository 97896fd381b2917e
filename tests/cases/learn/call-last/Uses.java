package app;

import java.util.*;
import shop.*;

class Uses {
    void badLoop(Store s, List<String> all) {
        Batch b = s.batch();
        for (String r : all) {
            b.add(r);
        }
    }

    void badEarlyReturn(Store s, boolean dry) {
        Batch b = s.batch();
        b.add("a");
        if (dry) {
            return;
        }
        b.submit();
    }

    void badAddedAfter(Store s) {
        Batch b = s.batch();
        b.submit();
        b.add("a");
    }

    void badInLambda(Store s, List<String> all) {
        all.forEach(r -> s.batch().add(r));
    }

    void okLoop(Store s, List<String> all) {
        Batch b = s.batch();
        for (String r : all) {
            b.add(r);
        }
        b.submit();
    }

    void okLambda(Store s, List<String> all) {
        Batch b = s.batch();
        all.forEach(r -> b.add(r));
        b.submit();
    }

    Batch okReturned(Store s) {
        Batch b = s.batch();
        b.add("a");
        return b;
    }

    void okBorrowed(Batch b) {
        b.add("a");
    }

    int okOnlyRead(Store s) {
        return s.batch().count();
    }

    void okFinally(Store s) {
        Batch b = s.batch();
        try {
            b.add("a");
        } finally {
            b.submit();
        }
    }
}
