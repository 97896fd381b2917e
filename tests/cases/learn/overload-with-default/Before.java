package app;

import shop.*;

class Client {
    int size(Profile p) {
        return p.get("a").length();
    }
}
