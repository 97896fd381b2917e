package app;

import shop.*;

class Client {
    private static final int ROUNDS = 10000;
    String hash(String t) {
        return Codec.digest(t, ROUNDS);
    }
}
