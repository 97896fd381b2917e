package app;

import shop.*;

class Client {
    void end(Device d) {
        if (Device.version() >= 30) {
            d.shutdown();
        } else {
            d.halt();
        }
    }
}
