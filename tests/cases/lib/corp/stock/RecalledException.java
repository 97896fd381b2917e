package corp.stock;

public class RecalledException extends SoldOutException {
}
