package app;

import shop.*;

class Uses {
    private static final Mode USUAL = Mode.FAST;
    void badDirect(Channel c) {
        c.setMode(Mode.FAST);
    }

    void badLocal(Channel c) {
        Mode m = Mode.FAST;
        c.setMode(m);
    }

    void badOwnConstant(Channel c) {
        c.setMode(USUAL);
    }

    void okOther(Channel c) {
        c.setMode(Mode.STRICT);
    }

    void okUnknown(Channel c, Mode m) {
        c.setMode(m);
    }
}
