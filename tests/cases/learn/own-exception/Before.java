package app;

import shop.*;

class Client {
    String read(Store s, String k) {
        Row r = s.load(k.trim());
        return r.text();
    }
}
