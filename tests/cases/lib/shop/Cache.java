package shop;

public interface Cache {
    void put(String key, String value);
    void put(String key, String value, int seconds);
    void evict(String key);
    String get(String key);
    void flush();
    void close();
}
