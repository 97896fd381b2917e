package shop;

public interface Gate {
    void acquire();
    void release();
    void await();
    boolean isReady();
}
