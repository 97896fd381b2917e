package app;

import java.util.*;
import shop.*;

class Client {
    String dump(Pool pool, List<String> lines) {
        Channel channel = pool.borrow();
        try {
            for (String line : lines) {
                channel.write(line);
            }
        } finally {
            channel.close();
        }
        return describe(lines.size());
    }

    private static String describe(int n) {
        return String.format("sent %d", n);
    }

    int width(String s) {
        return s.strip().length();
    }
}
