package app;

import java.util.*;
import shop.*;

class Client {
    void all(List<Channel> cs, String t) {
        for (int i = 0; i < cs.size(); i++) {
            cs.get(i).write(t);
        }
    }
}
