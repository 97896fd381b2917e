package shop;

public class Html {
    public static String escape(String text) {
        return text;
    }

    public void append(String markup) {
    }
}
