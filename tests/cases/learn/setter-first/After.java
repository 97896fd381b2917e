package app;

import shop.*;

class Client {
    void up(String d) {
        Upload u = new Upload("a");
        u.part(d);
        u.setOwner("me");
        u.send();
    }
}
