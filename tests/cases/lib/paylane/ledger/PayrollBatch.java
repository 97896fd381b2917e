package paylane.ledger;

public interface PayrollBatch extends Batch {
    String period();
}
