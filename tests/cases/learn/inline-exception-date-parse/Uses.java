package app;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.*;
import java.util.stream.*;

class Uses {
    int badChain(Map<String, String> query) {
        return LocalDate.parse(query.getOrDefault("from", "").trim()).getYear();
    }

    LocalDate badUnrelatedCatch(String input) {
        try {
            return LocalDate.parse(input.trim());
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    LocalDate badInsideCatch(String first, String second) {
        try {
            return LocalDate.parse(first);
        } catch (DateTimeParseException e) {
            return LocalDate.parse(second);
        }
    }

    List<LocalDate> badMethodReference(List<String> cells) {
        return cells.stream().map(String::trim).map(LocalDate::parse).collect(Collectors.toList());
    }

    LocalDate okSuperclass(String input) {
        try {
            return LocalDate.parse(input);
        } catch (DateTimeException e) {
            return LocalDate.MIN;
        }
    }

    void okSkipsRow(List<String> cells, List<LocalDate> dates) {
        for (String cell : cells) {
            LocalDate day;
            try {
                day = LocalDate.parse(cell);
            } catch (NullPointerException | DateTimeParseException e) {
                continue;
            }
            dates.add(day);
        }
    }

    LocalDate okTranslated(String input) throws java.io.IOException {
        try {
            return LocalDate.parse(input);
        } catch (DateTimeParseException e) {
            throw new java.io.IOException("not a date: " + input, e);
        }
    }

    List<LocalDate> okAroundStream(List<String> cells) {
        try {
            return cells.stream().map(LocalDate::parse).collect(Collectors.toList());
        } catch (DateTimeParseException e) {
            return List.of();
        }
    }

    LocalDate okOuterTry(String input) {
        try {
            try {
                return LocalDate.parse(input);
            } finally {
                System.out.println("parsed " + input);
            }
        } catch (RuntimeException e) {
            return null;
        }
    }

    LocalDate okNoParsing(long epochDay) {
        return LocalDate.ofEpochDay(epochDay);
    }
}
