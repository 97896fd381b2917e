package app;

import shop.*;

class Client {
    void pay(Ledger l) {
        synchronized (l) {
            l.post(1);
        }
    }
}
