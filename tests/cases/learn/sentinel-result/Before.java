package app;

import shop.*;

class Client {
    Row find(Store s, String k) {
        int i = s.indexOf(k);
        return s.at(i);
    }
}
