package app;

import shop.*;

class Client {
    String name(Store s, String k) {
        if (!s.contains(k)) {
            return "";
        }
        return s.lookup(k).text();
    }
}
