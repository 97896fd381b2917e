package app;

import shop.*;

class Uses {
    void badNone(Device d) {
        d.shutdown();
    }

    void okNew(Device d) {
        if (Device.version() >= 30) {
            d.shutdown();
        }
    }

    void okOldCall(Device d) {
        d.halt();
    }
}
