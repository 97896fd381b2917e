package paylane.pos;

public final class Protocol {
    public static final int CONTACTLESS = 4;
    public static final int TIPPING = 7;
    public static final int SPLIT_BILL = 9;

    private Protocol() {
    }
}
