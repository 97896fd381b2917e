package app;

import shop.*;

class Uses {
    private static final boolean MODERN = Device.version() >= 26;
    void badNone(Device d) {
        d.vibrate(1);
    }

    void badTooLow(Device d) {
        if (Device.version() >= 21) {
            d.vibrate(1);
        }
    }

    void okAtLeast(Device d) {
        if (Device.version() >= 26) {
            d.vibrate(1);
        }
    }

    void okElse(Device d) {
        int v = Device.version();
        if (v <= 25) {
            d.beep();
        } else {
            d.vibrate(1);
        }
    }

    void okConstantFlag(Device d) {
        if (MODERN) {
            d.vibrate(1);
        }
    }

    void okHelper(Device d) {
        if (modern()) {
            d.vibrate(1);
        }
    }

    private static boolean modern() {
        return Device.version() >= 26;
    }
}
