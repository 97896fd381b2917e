package shop;

public interface Cursor {
    boolean hasMore();
    Row next();
}
