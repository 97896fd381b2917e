package corp.bus;

public class TlsLink<E> extends Link<E> {
    public void pin(String fingerprint) {
    }
}
