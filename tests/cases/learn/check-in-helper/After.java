package app;

import shop.*;

class Client {
    void push(Channel ch, String t) {
        ensureOpen(ch);
        ch.write(t);
    }

    private static void ensureOpen(Channel c) {
        if (!c.isOpen()) {
            throw new IllegalStateException("closed");
        }
    }
}
