package app;

import shop.*;

class Uses {
    void badNone(Device d) {
        d.vibrate(2);
    }

    void okOld(Device d) {
        if (Device.version() < 23) {
            d.vibrate(2);
        }
    }

    void okAllowed(Device d, Account a) {
        if (a.can("vibrate")) {
            d.vibrate(2);
        }
    }
}
