package shop;

public interface Store {
    Cursor scan();
    Row lookup(String key);
    boolean contains(String key);
    Batch batch();
    Channel channel(String name);
    int indexOf(String key);
    Row at(int index);
    int size();
    boolean remove(String key);
    Ledger ledger();
    void sync() throws StoreException;
    Row load(String key);
}
