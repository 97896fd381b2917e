package app;

import shop.*;

class Client {
    void send(Pool p) {
        Channel c = p.borrow();
        c.write("a");
    }
}
