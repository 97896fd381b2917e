package app;

import java.util.*;
import paylane.ledger.*;

class Client {
    int closeDay(Ledger l, Map<String, Long> t) {
        Batch b = l.newBatch();
        for (String k : t.keySet()) {
            b.add(k, t.get(k));
        }
        b.post();
        b.postAndNotify("finance");
        return b.size();
    }
}
