package shop;

public class Trace {
    public static void enter(String name) {
    }

    public static void exit() {
    }
}
