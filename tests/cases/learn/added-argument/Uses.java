package app;

import java.util.*;
import shop.*;

class Uses {
    void badTwoArguments(Cache c) {
        c.put("a", "b");
    }

    void okThreeArguments(Cache c, int ttl) {
        c.put("a", "b", ttl);
    }

    void okOtherType(Map<String, String> m) {
        m.put("a", "b");
    }
}
