package app;

import shop.*;

class Client {
    int count(Mailbox m) {
        int n = 0;
        for (Message x : m.drain()) {
            n++;
        }
        return n;
    }
}
