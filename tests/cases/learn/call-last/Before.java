package app;

import shop.*;

class Client {
    void save(Store s, String r) {
        Batch b = s.batch();
        b.add(r);
    }
}
