package app;

import java.time.LocalDate;
import java.util.*;

class Client {
    LocalDate due(Map<String, String> form) {
        String s = form.getOrDefault("due", "");
        return LocalDate.parse(s);
    }
}
