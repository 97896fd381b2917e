package app;

import shop.*;

class Client {
    void pay(Ledger l) {
        l.begin();
        try {
            l.post(5);
            l.commit();
        } catch (RuntimeException e) {
            l.rollback();
            throw e;
        }
    }
}
