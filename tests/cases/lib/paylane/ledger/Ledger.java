package paylane.ledger;

public interface Ledger {
    Batch newBatch();
    PayrollBatch newPayroll();
}
