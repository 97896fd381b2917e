package app;

import shop.*;

class Uses {
    void badOff(Store s) {
        s.channel("a").setVerify(false);
    }

    void okOn(Channel c) {
        c.setVerify(true);
    }

    void okUnknown(Channel c, boolean on) {
        c.setVerify(on);
    }
}
