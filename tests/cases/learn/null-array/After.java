package app;

import shop.*;

class Client {
    int count(Mailbox m) {
        int n = 0;
        Message[] all = m.drain();
        if (all != null) {
            for (Message x : all) {
                n++;
            }
        }
        return n;
    }
}
