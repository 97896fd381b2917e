package app;

import corp.db.*;
import java.util.*;

class Client {
    void saveProfile(Database db, String id, String name) {
        Map<String, Object> m = new HashMap<>();
        m.put("id", id);
        m.put("name", name);
        db.upsert("profiles", m);
    }
}
