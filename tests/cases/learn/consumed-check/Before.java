package app;

import shop.*;

class Client {
    String second(Cursor c) {
        return c.next().text();
    }
}
