package app;

import java.util.*;
import shop.*;

class Uses {
    void badTwice(Store s) {
        Channel c = s.channel("a");
        c.open();
        s.sync();
        c.open();
    }

    void badConfiguredBetween(Channel c) {
        c.open();
        c.isOpen();
        c.open();
    }

    void okReopened(Channel c) {
        c.open();
        c.close();
        c.open();
    }

    void okEach(List<Channel> all) {
        for (Channel c : all) {
            c.open();
        }
    }
}
