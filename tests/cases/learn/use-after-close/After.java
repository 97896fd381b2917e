package app;

import shop.*;

class Client {
    void end(Channel c) {
        c.write("bye");
        c.close();
    }
}
