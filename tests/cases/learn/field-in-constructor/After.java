package app;

import java.util.*;
import shop.*;

class Client {
    private final Row row;
    Client(Store s) {
        row = Objects.requireNonNull(s.lookup("a"));
        row.id();
    }
}
