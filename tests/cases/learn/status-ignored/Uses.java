package app;

import java.util.*;
import shop.*;

class Uses {
    void badStatement(Store s) {
        s.remove("a");
    }

    void badInForEach(Store s, List<String> keys) {
        keys.forEach(k -> s.remove(k));
    }

    boolean okReturned(Store s) {
        return s.remove("a");
    }

    void okAsserted(Store s) {
        boolean gone = s.remove("a");
        assert gone;
    }

    void okPredicate(Store s, List<String> keys) {
        keys.removeIf(k -> s.remove(k));
    }
}
