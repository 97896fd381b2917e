package app;

import shop.*;

class Client {
    void one(Mailbox m) {
        Message x = m.take();
        System.out.println(x.body());
        m.ack(x);
    }
}
