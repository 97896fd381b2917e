package app;

import shop.*;

class Uses {
    void badEvictsEarly(Ledger book, Cache cache) {
        book.begin();
        cache.evict("a");
        book.post(1);
        book.commit();
    }

    void okEvictsLate(Ledger book, Cache cache) {
        book.begin();
        book.commit();
        cache.evict("a");
    }

    void okNoLedger(Cache cache) {
        cache.evict("a");
    }
}
