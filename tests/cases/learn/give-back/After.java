package app;

import shop.*;

class Client {
    void send(Pool p) {
        Channel c = p.borrow();
        try {
            c.write("a");
        } finally {
            p.giveBack(c);
        }
    }
}
