package shop;

public class Request {
    public static Builder builder() {
        return new Builder();
    }

    public static class Builder {
        public Builder url(String url) {
            return this;
        }
        public Builder timeout(int millis) {
            return this;
        }
        public Request build() {
            return new Request();
        }
    }
}
