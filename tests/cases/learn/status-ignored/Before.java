package app;

import shop.*;

class Client {
    void drop(Store s, String k) {
        s.remove(k);
    }
}
