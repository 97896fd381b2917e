package app;

import shop.*;

class Client {
    void alert(Device d) {
        d.beep();
        if (Device.version() > 25) {
            d.vibrate(20);
        }
    }
}
