package app;

import corp.people.*;

class Client {
    String replyAddress(Directory directory, String scanned) {
        String badge = scanned.strip().toUpperCase();
        String address = directory.byBadge(badge).email();
        return "<" + address + ">";
    }
}
