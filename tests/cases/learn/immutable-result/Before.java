package app;

import shop.*;

class Client {
    Message tag(Message m) {
        m.withHeader("a");
        return m;
    }
}
