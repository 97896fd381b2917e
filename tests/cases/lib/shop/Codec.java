package shop;

public class Codec {
    public static String decode(String text) {
        return text;
    }

    public static String digest(String text, int rounds) {
        return text;
    }

    public static void init() {
    }
}
