package app;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.*;

class Client {
    Optional<LocalDate> birthday(Map<String, String> form) {
        String typed = form.getOrDefault("birthday", "").trim();
        LocalDate date = LocalDate.parse(typed);
        return Optional.of(date);
    }
}
