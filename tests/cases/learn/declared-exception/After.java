package app;

import shop.*;

class Client {
    void save(Store s) {
        try {
            s.at(0);
            s.sync();
        } catch (StoreException e) {
            System.err.println("not saved: " + e.getMessage());
        }
    }
}
