package corp.bus;

public class Link<E> {
    public static <E> Link<E> to(String peer) {
        return new Link<>();
    }

    public void listen(Listener<E> listener) {
    }

    public void connect() {
    }

    public void label(String text) {
    }
}
