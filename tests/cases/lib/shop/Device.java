package shop;

public class Device {
    public static int version() {
        return 1;
    }

    public void vibrate(int millis) {
    }

    public void beep() {
    }

    public void halt() {
    }

    public void shutdown() {
    }
}
