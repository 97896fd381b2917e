package app;

import java.util.*;
import paylane.payouts.Payout;

class Client {
    private final List<Payout> sent = new ArrayList<>();

    void paySeller(String iban, String invoice, long gross) {
        long net = gross - gross * 3 / 100;
        Payout p = Payout.to(iban).cents(net).memo("Invoice " + invoice).submit();
        sent.add(p);
        System.out.println("paid " + invoice);
    }
}
