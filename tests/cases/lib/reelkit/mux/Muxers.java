package reelkit.mux;

public final class Muxers {
    private Muxers() {
    }

    public static Muxer file(String path) {
        throw new UnsupportedOperationException(path);
    }

    public static LiveMuxer live(String channel) {
        throw new UnsupportedOperationException(channel);
    }
}
