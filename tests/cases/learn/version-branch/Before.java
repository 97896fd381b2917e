package app;

import shop.*;

class Client {
    void end(Device d) {
        d.shutdown();
    }
}
