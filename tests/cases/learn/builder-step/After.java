package app;

import shop.*;

class Client {
    Request get(String u) {
        return Request.builder().url(u).timeout(500).build();
    }
}
