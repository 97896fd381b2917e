package app;

import shop.*;

class Client {
    String plain(String t) {
        Codec.init();
        return Codec.decode(t);
    }
}
