package app;

import shop.*;

class Client {
    Row get(Store s) {
        try {
            return s.load("a");
        } catch (MissingRowException e) {
            return null;
        }
    }
}
