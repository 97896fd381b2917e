package app;

import java.util.*;
import java.util.logging.Logger;
import paylane.payouts.Payout;

class Client {
    private static final Logger LOG = Logger.getLogger("payouts");
    private final List<Payout> sent = new ArrayList<>();

    void paySeller(String iban, String invoiceNo, long grossCents) {
        String memo = "Invoice " + invoiceNo;
        Payout payout = Payout.to(iban).cents(afterFee(grossCents)).memo(memo).idempotencyKey(invoiceNo).submit();
        sent.add(payout);
        LOG.info("paid " + invoiceNo);
    }

    private static long afterFee(long gross) {
        return gross - gross * 3 / 100;
    }
}
