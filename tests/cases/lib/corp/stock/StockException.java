package corp.stock;

public class StockException extends RuntimeException {
}
