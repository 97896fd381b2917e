package app;

import java.util.*;
import shop.*;

class Client {
    int count(Form f) {
        int n = 0;
        List<String> tags = f.tags();
        synchronized (tags) {
            for (String t : tags) {
                n += t.length();
            }
        }
        return n;
    }
}
