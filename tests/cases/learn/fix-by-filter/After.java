package app;

import java.util.*;
import shop.*;

class Client {
    void all(List<Channel> cs) {
        cs.stream().filter(Channel::isOpen).forEach(c -> c.write("a"));
    }
}
