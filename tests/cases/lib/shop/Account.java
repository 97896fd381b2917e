package shop;

public interface Account {
    boolean can(String right);
    void delete();
    String name();
    void transfer(Account to, long cents);
    boolean isFrozen();
}
