package app;

import java.time.*;
import java.util.*;

class Client {
    ZonedDateTime nextDose(Map<String, String> profile, Instant last, int hours) {
        String zoneName = profile.getOrDefault("zone", "UTC");
        ZoneId zone = ZoneId.of(zoneName);
        Instant due = last.plusSeconds(hours * 3600L);
        return due.atZone(zone);
    }
}
