package app;

import shop.*;

class Client {
    void pay(Ledger l) {
        l.begin();
        l.post(5);
        l.commit();
    }
}
