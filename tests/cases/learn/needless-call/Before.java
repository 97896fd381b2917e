package app;

import shop.*;

class Client {
    void end(Cache c) {
        c.put("a", "b");
        c.flush();
        c.close();
    }
}
