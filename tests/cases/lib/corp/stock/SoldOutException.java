package corp.stock;

public class SoldOutException extends StockException {
}
