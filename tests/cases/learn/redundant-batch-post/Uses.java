package app;

import java.util.*;
import paylane.ledger.*;

class Uses {
    private Batch pending;

    void badPayroll(Ledger books, Map<String, Long> wages) {
        PayrollBatch run = books.newPayroll();
        wages.forEach(run::add);
        run.post();
        System.out.println("payroll " + run.period());
        run.postAndNotify("hr");
    }

    void badWhenLarge() {
        pending.post();
        if (pending.size() > 100) {
            this.pending.postAndNotify("audit");
        }
    }

    void badAlias(Ledger books, long fee) {
        Batch fees = books.newBatch();
        fees.add("fees", fee);
        Batch outgoing = fees;
        fees.post();
        outgoing.postAndNotify("treasury");
    }

    void badEachInLambda(List<Batch> queue, String owner) {
        queue.forEach(b -> {
            b.post();
            b.postAndNotify(owner);
        });
    }

    void okPostAlone(Ledger books) {
        Batch interest = books.newBatch();
        interest.add("savings", 12);
        interest.post();
    }

    void okNotifyAlone(Ledger books, Map<String, Long> wages) {
        PayrollBatch run = books.newPayroll();
        wages.forEach(run::add);
        run.postAndNotify("hr");
    }

    void okEarlyReturn(String recipient) {
        if (recipient == null) {
            pending.post();
            return;
        }
        pending.postAndNotify(recipient);
    }

    void okTwoBatches(Ledger books) {
        Batch debits = books.newBatch();
        Batch credits = books.newBatch();
        debits.add("a", -5);
        credits.add("b", 5);
        debits.post();
        credits.postAndNotify("ops");
    }

    void okReassigned(Ledger books) {
        Batch work = books.newBatch();
        work.add("vat", 19);
        work.post();
        work = books.newBatch();
        work.add("net", 100);
        work.postAndNotify("tax");
    }

    void okOneOrOtherPerItem(List<Batch> queue) {
        for (Batch next : queue) {
            if (next.size() < 10) {
                next.post();
                continue;
            }
            next.postAndNotify("audit");
        }
    }
}
