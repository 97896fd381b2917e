package app;

import java.util.*;
import shop.*;

class Client {
    boolean same(String a) {
        return a.toLowerCase(Locale.ROOT).equals("id");
    }
}
