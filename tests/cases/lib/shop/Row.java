package shop;

public interface Row {
    String text();
    long id();
}
