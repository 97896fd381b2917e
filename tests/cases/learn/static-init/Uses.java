package app;

import shop.*;

class Uses {
    String badNoInit() {
        return Codec.decode("a");
    }

    String okInit() {
        Codec.init();
        return Codec.decode("a");
    }
}
