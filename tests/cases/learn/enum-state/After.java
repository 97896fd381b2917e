package app;

import shop.*;

class Client {
    void push(Channel ch, String t) {
        if (ch.state() != State.READY) {
            throw new IllegalStateException();
        }
        ch.write(t);
    }
}
