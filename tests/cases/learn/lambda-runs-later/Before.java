package app;

import shop.*;

class Client {
    void pay(Ledger l) {
        l.post(1);
    }
}
