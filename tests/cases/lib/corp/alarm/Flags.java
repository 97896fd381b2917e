package corp.alarm;

public final class Flags {
    public static final int ONE_SHOT = 1;

    public static final int REPLACE = 2;

    public static final int IMMUTABLE = 4;

    public static final int WAKE = 8;
}
