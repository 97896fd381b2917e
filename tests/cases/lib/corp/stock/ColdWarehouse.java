package corp.stock;

public interface ColdWarehouse extends Warehouse {
    int celsius();
}
