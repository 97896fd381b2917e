package app;

import java.util.*;
import shop.*;

class Client {
    void all(Store s, List<String> keys) {
        keys.forEach(k -> s.channel(k).write(k));
    }
}
