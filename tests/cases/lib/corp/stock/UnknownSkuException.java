package corp.stock;

public class UnknownSkuException extends StockException {
}
