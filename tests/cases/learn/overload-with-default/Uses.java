package app;

import shop.*;

class Uses {
    String badPlain(Profile p) {
        return p.get("b").trim();
    }

    String badNullDefault(Profile p) {
        return p.get("b", null).trim();
    }

    String okDefault(Profile p) {
        return p.get("b", "").trim();
    }
}
