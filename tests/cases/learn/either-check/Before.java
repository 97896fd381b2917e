package app;

import shop.*;

class Client {
    void alert(Device d, Account a) {
        d.vibrate(1);
    }
}
