package corp.plugin;

public final class Icons {
    public static Icon vector(String name) {
        return () -> 0;
    }

    public static Icon bitmap(String name) {
        return () -> 16;
    }
}
