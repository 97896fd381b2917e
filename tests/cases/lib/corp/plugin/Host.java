package corp.plugin;

public final class Host {
    private static int release;

    public static boolean atLeast(int wanted) {
        return release >= wanted;
    }

    public static boolean isHeadless() {
        return false;
    }
}
