package app;

import shop.*;

class Uses {
    long badChain(Store s) {
        return s.lookup("b").id();
    }

    long okChecked(Store s) {
        Row r = s.lookup("b");
        return r == null ? 0 : r.id();
    }

    String okOtherRow(Row r) {
        return r.text();
    }
}
