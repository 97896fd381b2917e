package corp.bank;

public abstract class SavingsAccount implements Account {
    public abstract double rate();
}
