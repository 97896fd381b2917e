package app;

import shop.*;

class Client {
    void pay(Account a, Account b) {
        if (b.isFrozen()) {
            return;
        }
        a.transfer(b, 5);
    }
}
