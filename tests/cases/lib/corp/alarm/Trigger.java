package corp.alarm;

public final class Trigger {
    public static Trigger create(String action, int code, int flags) {
        return new Trigger();
    }
}
