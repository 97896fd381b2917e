package app;

import shop.*;

class Uses {
    private Ledger book;
    void badUnlocked() {
        book.post(1);
    }

    synchronized void okMethod() {
        book.post(1);
    }
}
