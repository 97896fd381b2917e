package app;

import shop.*;

class Client {
    void drop(Account a) {
        if (!a.can("delete")) {
            throw new SecurityException(a.name());
        }
        a.delete();
    }
}
