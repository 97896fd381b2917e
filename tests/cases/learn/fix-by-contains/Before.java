package app;

import shop.*;

class Client {
    String name(Store s, String k) {
        return s.lookup(k).text();
    }
}
