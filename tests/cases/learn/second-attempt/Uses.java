package app;

import shop.*;

class Uses {
    Row badInHandler(Store s) {
        try {
            return s.load("a");
        } catch (MissingRowException e) {
            return s.load("b");
        }
    }

    Row okHandled(Store s) {
        try {
            return s.load("a");
        } catch (MissingRowException e) {
            return s.at(0);
        }
    }
}
