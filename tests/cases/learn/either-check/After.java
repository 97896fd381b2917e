package app;

import shop.*;

class Client {
    void alert(Device d, Account a) {
        if (Device.version() < 23 || a.can("vibrate")) {
            d.vibrate(1);
        }
    }
}
