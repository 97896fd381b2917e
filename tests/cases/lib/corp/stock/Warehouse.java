package corp.stock;

public interface Warehouse {
    String reserve(String sku, int quantity);

    String city();
}
