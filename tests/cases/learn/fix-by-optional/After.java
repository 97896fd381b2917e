package app;

import java.util.*;
import shop.*;

class Client {
    String name(Store s) {
        return Optional.ofNullable(s.lookup("a")).map(Row::text).orElse("");
    }
}
