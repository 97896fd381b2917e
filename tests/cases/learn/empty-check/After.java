package app;

import shop.*;

class Client {
    Message first(Mailbox m) {
        if (m.isEmpty()) {
            return null;
        }
        return m.take();
    }
}
