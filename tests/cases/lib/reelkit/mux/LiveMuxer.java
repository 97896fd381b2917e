package reelkit.mux;

public interface LiveMuxer extends Muxer {
    void latency(int millis);
}
