package corp.bank;

public interface Account {
    boolean isFrozen();

    void debit(long cents);

    long balance();

    String iban();
}
