package app;

import java.util.*;
import shop.*;

class Uses {
    Row badInline(Store s) {
        return s.at(s.indexOf("a"));
    }

    String badOtherUse(Store s, List<String> names) {
        int at = s.indexOf("a");
        return names.get(at);
    }

    Row okMinusOne(Store s) {
        int at = s.indexOf("a");
        return at != -1 ? s.at(at) : null;
    }

    Row okGreater(Store s) {
        int at = s.indexOf("a");
        return at > -1 ? s.at(at) : null;
    }

    Row okOtherIndex(Store s, int at) {
        return s.at(at);
    }

    int okReturned(Store s) {
        return s.indexOf("a");
    }
}
