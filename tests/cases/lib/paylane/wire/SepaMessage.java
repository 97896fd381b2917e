package paylane.wire;

public class SepaMessage extends Message {
    public void mandate(String id) {
    }
}
