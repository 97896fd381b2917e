package app;

import shop.*;

class Client {
    Row nth(Store s, int n) {
        return s.at(n);
    }
}
