package app;

import java.util.concurrent.locks.*;
import shop.*;

class Uses {
    private Ledger book;
    void badUnlocked() {
        book.post(1);
    }

    void badAfterUnlock(Lock l) {
        l.lock();
        l.unlock();
        book.post(1);
    }

    synchronized void okMethod() {
        book.post(1);
    }

    void okBlock() {
        synchronized (this) {
            book.post(1);
        }
    }

    void okExplicit(Lock l) {
        l.lock();
        try {
            book.post(1);
        } finally {
            l.unlock();
        }
    }
}
