package app;

import java.util.*;
import shop.*;

class Uses {
    private Runnable later;
    void badOtherThread(Ledger l) {
        synchronized (l) {
            new Thread(() -> l.post(1)).start();
        }
    }

    void badStored(Ledger l) {
        synchronized (l) {
            later = () -> l.post(1);
        }
    }

    void okAtOnce(Ledger l, List<Long> all) {
        synchronized (l) {
            all.forEach(c -> l.post(c));
        }
    }
}
