package app;

import shop.*;

class Uses {
    void badUnfinished() {
        new Upload("a").part("x");
    }

    void okFinishedOutsideAnyHandler() {
        Upload u = new Upload("a");
        u.part("x");
        u.finish();
    }
}
