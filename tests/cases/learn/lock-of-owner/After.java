package app;

import shop.*;

class Client {
    private final Object lock = new Object();
    private Ledger ledger;
    void add(long c) {
        synchronized (lock) {
            ledger.post(c);
        }
    }
}
