package app;

import shop.*;

class Client {
    String name(Store s, String k) {
        Row row = s.lookup(k);
        return row == null ? "" : row.text();
    }
}
