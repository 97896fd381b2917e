package app;

import shop.*;

class Client {
    void name(Profile p) {
        Draft d = p.edit();
        d.set("name", "x");
        d.save();
    }
}
