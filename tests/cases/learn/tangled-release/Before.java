package app;

import java.util.*;
import shop.*;

class Client {
    String dump(Pool pool, List<String> lines) {
        Channel c = pool.borrow();
        int n = 0;
        for (int i = 0; i < lines.size(); i++) {
            c.write(lines.get(i));
            n++;
        }
        c.close();
        return "sent " + n;
    }

    int width(String s) {
        return s.trim().length();
    }
}
