package app;

import shop.*;

class Client {
    Row nth(Store s, int n) {
        if (n < 0 || n >= s.size()) {
            return null;
        }
        return s.at(n);
    }
}
