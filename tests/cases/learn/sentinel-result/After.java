package app;

import shop.*;

class Client {
    Row find(Store s, String k) {
        int i = s.indexOf(k);
        if (i < 0) {
            return null;
        }
        return s.at(i);
    }
}
