package app;

import java.util.*;
import shop.*;

class Client {
    void all(Store s, List<String> keys) {
        keys.forEach(k -> { Channel c = s.channel(k); if (c.isOpen()) { c.write(k); } });
    }
}
