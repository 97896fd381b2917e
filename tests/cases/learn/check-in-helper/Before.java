package app;

import shop.*;

class Client {
    void push(Channel ch, String t) {
        ch.write(t);
    }
}
