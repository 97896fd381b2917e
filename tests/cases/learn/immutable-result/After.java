package app;

import shop.*;

class Client {
    Message tag(Message m) {
        return m.withHeader("a");
    }
}
