package app;

import shop.*;

class Client {
    int next(Message m) {
        Integer n = m.retries();
        return n == null ? 1 : n + 1;
    }
}
