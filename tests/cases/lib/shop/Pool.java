package shop;

public interface Pool {
    Channel borrow();
    void giveBack(Channel channel);
}
