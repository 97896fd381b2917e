package shop;

public interface Batch {
    void add(String row);
    void submit();
    int count();
}
