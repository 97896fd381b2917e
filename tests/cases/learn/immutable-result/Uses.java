package app;

import shop.*;

class Uses {
    void badChainEnd(Message m) {
        m.reply().withHeader("a").withHeader("b");
    }

    void okAssigned(Message m, Mailbox box) {
        m = m.withHeader("a");
        box.ack(m);
    }

    void okOtherIgnored(Message m) {
        m.reply();
    }
}
