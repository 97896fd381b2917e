package app;

import shop.*;

class Client {
    void set(Channel c) {
        c.setVerify(true);
        c.open();
    }
}
