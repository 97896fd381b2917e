package app;

import shop.*;

class Client {
    void drop(Account a) {
        a.delete();
    }
}
