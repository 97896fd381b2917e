package app;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.*;
import java.util.stream.Collectors;

class Uses {
    private LocalDate since;

    int badChained(String[] args) {
        return LocalDate.parse(args[0]).getYear();
    }

    List<LocalDate> badMethodReference(List<String> cells) {
        return cells.stream().map(LocalDate::parse).collect(Collectors.toList());
    }

    void badWrongException(String input) {
        try {
            since = LocalDate.parse(input);
        } catch (IllegalArgumentException e) {
            since = null;
        }
    }

    void badSecondOutside(String from, String to, List<LocalDate> range) {
        try {
            range.add(LocalDate.parse(from));
        } catch (DateTimeParseException e) {
            return;
        }
        range.add(LocalDate.parse(to));
    }

    Optional<LocalDate> okOptional(String input) {
        try {
            return Optional.of(LocalDate.parse(input.trim()));
        } catch (DateTimeParseException ignored) {
            return Optional.empty();
        }
    }

    void okParentException(String input) {
        try {
            since = LocalDate.parse(input);
        } catch (DateTimeException e) {
            since = LocalDate.MIN;
        }
    }

    LocalDate okRetry(Scanner console) {
        while (true) {
            try {
                return LocalDate.parse(console.nextLine());
            } catch (DateTimeParseException e) {
                System.out.println("try again");
            }
        }
    }

    void okSecondClause(java.io.Reader source) {
        try (java.io.BufferedReader in = new java.io.BufferedReader(source)) {
            since = LocalDate.parse(in.readLine());
        } catch (java.io.IOException e) {
            since = null;
        } catch (Exception e) {
            since = LocalDate.MIN;
        }
    }

    void okForEachInsideTry(List<String> cells, List<LocalDate> out) {
        try {
            cells.forEach(c -> out.add(LocalDate.parse(c)));
        } catch (DateTimeParseException e) {
            out.clear();
        }
    }

    LocalDate okNoParsing() {
        return LocalDate.now().plusDays(3);
    }
}
