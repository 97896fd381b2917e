package shop;

public interface Mailbox {
    Message peek();
    Message take();
    boolean isEmpty();
    int size();
    void ack(Message message);
    Message[] drain();
}
