package app;

import java.time.*;
import java.util.*;

class Client {
    ZonedDateTime nextDose(Map<String, String> profile, Instant last, int hours) {
        String zoneName = profile.getOrDefault("zone", "UTC");
        ZoneId zone = ZoneOffset.UTC;
        try {
            zone = ZoneId.of(zoneName);
        } catch (DateTimeException ignored) {
            // Patients type this field themselves.
        }
        Instant due = last.plusSeconds(hours * 3600L);
        return due.atZone(zone);
    }
}
