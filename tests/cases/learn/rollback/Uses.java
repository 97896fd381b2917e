package app;

import shop.*;

class Uses {
    void badNoHandler(Store s) {
        Ledger l = s.ledger();
        l.begin();
        l.post(1);
        l.commit();
    }

    void badOnlyLogs(Ledger l) {
        l.begin();
        try {
            l.post(1);
            l.commit();
        } catch (RuntimeException e) {
            e.printStackTrace();
        }
    }

    void okCatchAll(Ledger l) {
        try {
            l.begin();
            l.post(1);
            l.commit();
        } catch (Exception e) {
            l.rollback();
        }
    }

    void okFinally(Ledger l) {
        l.begin();
        boolean done = false;
        try {
            l.post(1);
            l.commit();
            done = true;
        } finally {
            if (!done) {
                l.rollback();
            }
        }
    }

    void okNoTransaction(Ledger l) {
        l.post(1);
    }
}
