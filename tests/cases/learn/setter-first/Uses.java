package app;

import shop.*;

class Uses {
    void badNoOwner() {
        Upload u = new Upload("b");
        u.send();
    }

    void okOwnerFirst(String who) {
        Upload u = new Upload("b");
        u.setOwner(who);
        u.part("x");
        u.send();
    }

    void okNotSent() {
        new Upload("b").part("x");
    }
}
