package depot;

public interface StockBook {
    void adjust(String sku, int delta);
}
