package app;

import shop.*;

class Client {
    String second(Cursor c) {
        if (!c.hasMore()) {
            return "";
        }
        return c.next().text();
    }
}
