package reelkit.mux;

public interface Muxer {
    int addTrack(String codec);
    void begin();
    void write(int track, byte[] sample);
    void title(String text);
}
