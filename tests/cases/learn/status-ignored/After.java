package app;

import shop.*;

class Client {
    void drop(Store s, String k) {
        if (!s.remove(k)) {
            throw new IllegalStateException(k);
        }
    }
}
