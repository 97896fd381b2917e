package app;

import shop.*;

class Client {
    void keep(Cache c, String v) {
        c.put("k", v);
    }
}
