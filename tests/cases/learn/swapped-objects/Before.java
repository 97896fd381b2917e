package app;

import shop.*;

class Client {
    void move(Ledger l, Cache c) {
        l.begin();
        c.evict("k");
        l.commit();
    }
}
