package shop;

public interface Channel {
    State state();
    boolean isOpen();
    boolean isClosed();
    void open();
    void authenticate(String token);
    void write(String text);
    void setTimeout(int millis);
    void close();
    void setMode(Mode mode);
    void setVerify(boolean on);
}
