package app;

import java.util.*;
import paylane.ledger.*;

class Client {
    private static final String RECIPIENT = "finance";

    int closeDay(Ledger ledger, Map<String, Long> takings) {
        Batch batch = ledger.newBatch();
        for (Map.Entry<String, Long> till : takings.entrySet()) {
            batch.add(till.getKey(), till.getValue());
        }
        // postAndNotify posts too, so every entry was booked twice.
        batch.postAndNotify(RECIPIENT);
        int entries = batch.size();
        System.out.println("posted " + entries + " entries");
        return entries;
    }
}
