package app;

import shop.*;

class Client {
    String read(Store s, String k) {
        try {
            Row r = s.load(k.trim());
            return r.text();
        } catch (MissingRowException e) {
            return "";
        }
    }
}
