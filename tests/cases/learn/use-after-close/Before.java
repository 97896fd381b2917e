package app;

import shop.*;

class Client {
    void end(Channel c) {
        c.close();
        c.write("bye");
    }
}
