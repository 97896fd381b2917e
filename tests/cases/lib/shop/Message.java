package shop;

public interface Message {
    String body();
    Message reply();
    Integer retries();
    Message withHeader(String name);
}
