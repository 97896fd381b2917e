package paylane.payouts;

public final class Payout {
    private Payout() {
    }

    public static Draft to(String iban) {
        return new Draft();
    }

    public static final class Draft {
        public Draft cents(long value) {
            return this;
        }
        public Draft memo(String text) {
            return this;
        }
        public Draft idempotencyKey(String key) {
            return this;
        }
        public Payout submit() {
            return new Payout();
        }
    }
}
