package app;

import java.util.*;
import shop.*;

class Client {
    void toAll(List<Channel> channels, String t) {
        System.out.println(channels.size());
        for (Channel c : channels) {
            if (!c.isOpen()) {
                System.out.println(c.state());
                continue;
            }
            c.write(t);
        }
    }
}
