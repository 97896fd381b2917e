package app;

import shop.*;

class Uses {
    void badNone(Account a) {
        a.delete();
    }

    void badOtherRight(Account a) {
        if (a.can("read")) {
            a.delete();
        }
    }

    void okRight(Account a) {
        if (a.can("read") && a.can("delete")) {
            a.delete();
        }
    }

    String okName(Account a) {
        return a.name();
    }
}
