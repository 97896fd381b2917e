package corp.bus;

public interface Listener<E> {
    void on(E event);
}
