package app;

import corp.people.*;
import java.util.*;

class Client {
    String replyAddress(Directory directory, String scanned) {
        String badge = scanned.strip().toUpperCase();
        String address = Optional.ofNullable(directory.byBadge(badge))
                .map(Employee::email)
                .orElse("helpdesk");
        return "<" + address + ">";
    }
}
