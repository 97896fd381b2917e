package app;

import shop.*;

class Client {
    void move(Ledger l, Cache c) {
        l.begin();
        l.commit();
        c.evict("k");
    }
}
