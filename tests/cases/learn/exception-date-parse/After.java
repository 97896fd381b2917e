package app;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.*;

class Client {
    LocalDate due(Map<String, String> form) {
        String raw = form.getOrDefault("due", "");
        return parseOrNull(raw);
    }

    private LocalDate parseOrNull(String raw) {
        try {
            return LocalDate.parse(raw);
        } catch (DateTimeParseException e) {
            System.err.println("not a date: " + raw);
            return null;
        }
    }
}
