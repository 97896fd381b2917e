package app;

import shop.*;

class Client {
    int size(Profile p) {
        String v = p.get("a");
        return v == null ? 0 : v.length();
    }
}
