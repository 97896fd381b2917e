package app;

import corp.scene.*;
import java.util.*;

class Client {
    int populate(Scene s, List<String> names) {
        int c = 0;
        for (String n : names) {
            s.attach("node:" + n);
            c++;
        }
        return c;
    }
}
