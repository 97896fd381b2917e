package app;

import shop.*;

class Uses {
    String badNever(Mailbox m) {
        return m.take().body();
    }

    void badSkipped(Mailbox m, int n) {
        while (n-- > 0) {
            Message x = m.take();
            if (x.body().isEmpty()) {
                continue;
            }
            m.ack(x);
        }
    }

    void badOtherMessage(Mailbox m) {
        Message x = m.take();
        m.ack(m.peek());
        x.body();
    }

    void okInLoop(Mailbox m, int n) {
        while (n-- > 0) {
            Message x = m.take();
            x.body();
            m.ack(x);
        }
    }

    Message okReturned(Mailbox m) {
        return m.take();
    }

    String okPeek(Mailbox m) {
        return m.peek().body();
    }
}
