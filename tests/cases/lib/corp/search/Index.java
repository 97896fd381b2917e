package corp.search;

public interface Index<D> {
    java.util.concurrent.locks.Lock writeLock();

    java.util.concurrent.locks.Lock readLock();

    void add(String id, D document);

    String name();
}
