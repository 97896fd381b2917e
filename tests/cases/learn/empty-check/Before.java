package app;

import shop.*;

class Client {
    Message first(Mailbox m) {
        return m.take();
    }
}
