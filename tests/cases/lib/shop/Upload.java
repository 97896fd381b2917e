package shop;

public class Upload {
    public Upload(String name) {
    }

    public Upload(String name, int limit) {
    }

    public void part(String data) {
    }

    public void finish() {
    }

    public void setOwner(String owner) {
    }

    public void send() {
    }
}
