package app;

import corp.bus.*;
import java.util.*;

class Client {
    private final List<String> seen = new ArrayList<>();

    Link<String> join(String room) {
        Link<String> l = Link.to("chat/" + room);
        l.connect();
        l.label(room);
        l.listen(e -> seen.add(e));
        return l;
    }
}
