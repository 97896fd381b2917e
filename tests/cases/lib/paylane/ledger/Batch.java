package paylane.ledger;

public interface Batch {
    void add(String account, long cents);
    void post();
    void postAndNotify(String recipient);
    int size();
}
