package shop;

public class StoreException extends RuntimeException {
}
