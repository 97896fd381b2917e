package paylane.pos;

public interface Terminal {
    int protocolVersion();
    int batteryPercent();
    void show(String line);
    void promptTip(int percent);
    void charge(long cents);
}
