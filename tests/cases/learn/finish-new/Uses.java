package app;

import shop.*;

class Uses {
    void badOtherConstructor() {
        Upload u = new Upload("a", 3);
        u.part("x");
        u.part("y");
    }

    void okFinished() {
        var u = new Upload("a");
        u.part("x");
        u.finish();
    }

    void okBorrowed(Upload u) {
        u.part("x");
    }

    void okHelper() {
        Upload u = new Upload("a");
        u.part("x");
        complete(u);
    }

    private static void complete(Upload u) {
        u.finish();
    }
}
