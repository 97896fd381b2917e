package app;

import corp.plugin.*;
import java.util.*;

class Client {
    Map<String, Icon> toolbar(List<String> actions) {
        Map<String, Icon> icons = new HashMap<>();
        for (String action : actions) {
            Icon icon = Icons.vector(action);
            icons.put(action, icon);
        }
        return icons;
    }
}
