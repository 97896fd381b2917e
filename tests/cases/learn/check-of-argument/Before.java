package app;

import shop.*;

class Client {
    void pay(Account a, Account b) {
        a.transfer(b, 5);
    }
}
