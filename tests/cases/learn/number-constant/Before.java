package app;

import shop.*;

class Client {
    String hash(String t) {
        return Codec.digest(t, 1);
    }
}
