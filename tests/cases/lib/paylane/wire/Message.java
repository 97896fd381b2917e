package paylane.wire;

public class Message {
    public Message header(String name, String value) {
        return this;
    }

    public Message sign(String keyId) {
        return this;
    }

    public byte[] encode() {
        return new byte[0];
    }
}
