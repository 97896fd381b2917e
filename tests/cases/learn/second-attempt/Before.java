package app;

import shop.*;

class Client {
    Row get(Store s) {
        return s.load("a");
    }
}
