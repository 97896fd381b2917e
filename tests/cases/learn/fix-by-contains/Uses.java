package app;

import shop.*;

class Uses {
    long badChain(Store s) {
        return s.lookup("b").id();
    }

    long okContains(Store s) {
        return s.contains("b") ? s.lookup("b").id() : 0;
    }

    long okNullChecked(Store s) {
        Row r = s.lookup("b");
        return r == null ? 0 : r.id();
    }
}
