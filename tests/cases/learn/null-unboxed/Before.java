package app;

import shop.*;

class Client {
    int next(Message m) {
        int n = m.retries();
        return n + 1;
    }
}
