package app;

import shop.*;

class Client {
    private Ledger ledger;
    void add(long c) {
        ledger.post(c);
    }
}
