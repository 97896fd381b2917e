package app;

import shop.*;

class Client {
    void run(Store s) {
        Trace.enter("sync");
        s.sync();
    }
}
