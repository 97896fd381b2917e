package app;

import shop.*;

class Uses {
    private Row cached;
    void badField(Store s) {
        cached = s.lookup("a");
        cached.id();
    }

    void okField(Store s) {
        cached = s.lookup("a");
        if (this.cached != null) {
            cached.id();
        }
    }
}
