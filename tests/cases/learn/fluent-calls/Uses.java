package app;

import shop.*;

class Uses {
    private Profile own;
    void badFromField() {
        Draft d = own.edit();
        d.set("a", "b");
    }

    void badChain(Profile p) {
        p.edit().set("a", "b").set("c", "d");
    }

    void okChain() {
        own.edit().set("a", "b").set("c", "d").save();
    }
}
