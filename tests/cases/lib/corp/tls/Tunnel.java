package corp.tls;

public final class Tunnel {
    public static Builder builder() {
        return new Builder();
    }

    public static final class Builder {
        public Builder peer(String name) {
            return this;
        }
        public Builder verify(Verify mode) {
            return this;
        }
        public Builder retries(int count) {
            return this;
        }
        public Tunnel open() {
            return new Tunnel();
        }
    }
}
