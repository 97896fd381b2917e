package app;

import shop.*;

class Client {
    private Ledger ledger;
    synchronized void add(long c) {
        ledger.post(c);
    }
}
