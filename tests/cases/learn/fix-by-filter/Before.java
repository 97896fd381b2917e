package app;

import java.util.*;
import shop.*;

class Client {
    void all(List<Channel> cs) {
        cs.stream().forEach(c -> c.write("a"));
    }
}
