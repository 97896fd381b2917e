package app;

import corp.bus.*;
import java.util.*;

class Client {
    private final List<String> seen = new ArrayList<>();

    Link<String> join(String room) {
        Link<String> link = Link.to("chat/" + room);
        link.label("room " + room);
        link.listen(this::remember);
        link.connect();
        System.out.println("joined " + room);
        return link;
    }

    private void remember(String event) {
        seen.add(event);
    }
}
