package app;

import shop.*;

class Uses {
    void badFlushed(Cache c) {
        c.evict("a");
        c.flush();
        c.close();
    }

    void okFlushOnly(Cache c) {
        c.put("a", "b");
        c.flush();
    }

    void okCloseOnly(Cache c) {
        c.close();
    }
}
