package app;

import shop.*;

class Uses {
    void badNone(Account x, Account y) {
        x.transfer(y, 1);
    }

    void badWrongOne(Account x, Account y) {
        if (!x.isFrozen()) {
            x.transfer(y, 1);
        }
    }

    void okTarget(Account x, Account y) {
        if (!y.isFrozen()) {
            x.transfer(y, 1);
        }
    }
}
