package app;

import shop.*;

class Uses {
    Row badFirst(Store s) {
        return s.at(0);
    }

    void badOffByOne(Store s) {
        for (int i = 0; i <= s.size(); i++) {
            s.at(i);
        }
    }

    void okLoop(Store s) {
        for (int i = 0; i < s.size(); i++) {
            s.at(i);
        }
    }

    void okCachedSize(Store s) {
        for (int i = 0, n = s.size(); n > i; i++) {
            s.at(i);
        }
    }

    void okDownwards(Store s) {
        for (int i = s.size() - 1; i >= 0; i--) {
            s.at(i);
        }
    }

    Row okNotEmpty(Store s) {
        return s.size() == 0 ? null : s.at(0);
    }
}
