package app;

import shop.*;

class Client {
    void up(Store s) {
        try {
            s.sync();
        } catch (StoreException e) {
            Upload u = new Upload("report");
            u.part("x");
            u.finish();
        }
    }
}
