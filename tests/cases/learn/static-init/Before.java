package app;

import shop.*;

class Client {
    String plain(String t) {
        return Codec.decode(t);
    }
}
