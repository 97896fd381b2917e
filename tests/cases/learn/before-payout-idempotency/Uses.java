package app;

import java.util.*;
import paylane.payouts.Payout;

class Uses {
    Payout badShortChain(String account) {
        return Payout.to(account).cents(500).submit();
    }

    Payout badStepByStep(String account, long amount, String note) {
        Payout.Draft refund = Payout.to(account);
        refund.cents(amount);
        if (!note.isBlank()) {
            refund.memo(note);
        }
        return refund.submit();
    }

    void badKeyOnFirstOnly(String seller, String partner, String order) {
        Payout.Draft main = Payout.to(seller).cents(900).idempotencyKey(order);
        Payout.Draft share = Payout.to(partner).cents(100);
        main.submit();
        share.submit();
    }

    List<Payout> badPayroll(Map<String, Long> wages) {
        return wages.entrySet().stream().map(w -> Payout.to(w.getKey()).cents(w.getValue()).memo("Salary").submit()).toList();
    }

    Payout okKeyFirst(String account, String id) {
        return Payout.to(account).idempotencyKey(id).memo("Bonus").cents(2500).submit();
    }

    Payout okStatements(String account, String id) {
        var draft = Payout.to(account);
        draft.idempotencyKey(id);
        draft.cents(75);
        return draft.submit();
    }

    Payout okReassigned(String account, String id, String note) {
        Payout.Draft draft = Payout.to(account).cents(10);
        draft = draft.idempotencyKey(id);
        if (note != null) {
            draft = draft.memo(note);
        }
        return draft.submit();
    }

    Payout okFactoryHelper(String account, String id) {
        return keyed(account, id).cents(40).submit();
    }

    private static Payout.Draft keyed(String account, String id) {
        return Payout.to(account).idempotencyKey(id);
    }

    Payout.Draft okNotSubmitted(String account) {
        return Payout.to(account).memo("Template");
    }

    void okInLambda(Map<String, Long> wages, String month) {
        wages.forEach((account, pay) -> Payout.to(account).cents(pay).idempotencyKey(month + account).submit());
    }
}
