package app;

import java.util.*;
import shop.*;

class Client {
    String name(Store s) {
        return s.lookup("a").text();
    }
}
