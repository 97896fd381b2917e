package app;

import java.time.*;
import java.time.format.DateTimeParseException;
import java.util.*;

class Uses {
    LocalDate badHeader(Map<String, String> headers) {
        return LocalDate.now(ZoneId.of(headers.get("X-Zone")));
    }

    ZonedDateTime badOnlySubclassCaught(String when, String typedZone) {
        try {
            return LocalDateTime.parse(when).atZone(ZoneId.of(typedZone));
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    Clock badIllegalArgument(Properties form) {
        try {
            return Clock.system(ZoneId.of(form.getProperty("zone", "UTC")));
        } catch (IllegalArgumentException e) {
            return Clock.systemUTC();
        }
    }

    ZoneId badOptionalMap(Optional<String> typedZone) {
        return typedZone.map(ZoneId::of).orElse(ZoneOffset.UTC);
    }

    boolean okValidator(String typedZone) {
        try {
            ZoneId.of(typedZone);
            return true;
        } catch (DateTimeException e) {
            return false;
        }
    }

    ZonedDateTime okBothClauses(String when, String typedZone, List<String> errors) {
        try {
            return LocalDateTime.parse(when).atZone(ZoneId.of(typedZone));
        } catch (DateTimeParseException e) {
            errors.add("time");
        } catch (DateTimeException e) {
            errors.add("zone");
        }
        return null;
    }

    ZoneId okRuntimeCaught(Scanner input) {
        while (input.hasNextLine()) {
            String line = input.nextLine();
            try {
                return ZoneId.of(line.trim());
            } catch (RuntimeException e) {
                System.out.println("Unknown zone, try again");
            }
        }
        return ZoneOffset.UTC;
    }

    ZoneId okOptionalInsideTry(Optional<String> typedZone) {
        try {
            return typedZone.map(ZoneId::of).orElse(ZoneOffset.UTC);
        } catch (DateTimeException e) {
            return ZoneOffset.UTC;
        }
    }

    LocalDate okSafeHelper(String typedZone) {
        return LocalDate.now(zoneOrUtc(typedZone));
    }

    private static ZoneId zoneOrUtc(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            return ZoneOffset.UTC;
        }
    }

    ZonedDateTime okSystemDefault(Instant at) {
        return at.atZone(ZoneId.systemDefault());
    }
}
