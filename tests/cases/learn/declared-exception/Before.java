package app;

import shop.*;

class Client {
    void save(Store s) {
        s.at(0);
        s.sync();
    }
}
