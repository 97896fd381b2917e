package app;

import shop.*;

class Uses {
    void badBare(Mailbox m) {
        m.take().body();
    }

    void badWhenEmpty(Mailbox m) {
        if (m.size() == 0) {
            m.take();
        }
    }

    void okSize(Mailbox m) {
        if (m.size() > 0) {
            m.take();
        }
    }

    void okDrain(Mailbox m) {
        while (!m.isEmpty()) {
            m.take();
        }
    }

    void okTwoOfTwo(Mailbox m) {
        if (m.size() >= 2) {
            m.take();
            m.take();
        }
    }
}
