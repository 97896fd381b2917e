package shop;

public interface Ledger {
    void begin();
    void post(long cents);
    void commit();
    void rollback();
}
