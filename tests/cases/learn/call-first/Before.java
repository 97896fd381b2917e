package app;

import shop.*;

class Client {
    void hello(Store s, String token) {
        Channel ch = s.channel("x");
        ch.setTimeout(5);
        ch.write("hi");
    }
}
