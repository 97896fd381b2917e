package app;

import shop.*;

class Client {
    void alert(Device d) {
        d.beep();
        d.vibrate(20);
    }
}
