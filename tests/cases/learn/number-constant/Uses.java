package app;

import shop.*;

class Uses {
    String badOne(String p) {
        int rounds = 1;
        return Codec.digest(p, rounds);
    }

    String okMany(String p) {
        return Codec.digest(p, 20000);
    }
}
