package app;

import shop.*;

class Client {
    void start(Channel c) {
        c.open();
        c.open();
        c.write("a");
    }
}
