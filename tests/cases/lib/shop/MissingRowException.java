package shop;

public class MissingRowException extends StoreException {
}
