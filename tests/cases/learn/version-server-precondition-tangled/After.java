package app;

import corp.db.*;
import java.util.*;

class Client {
    private static final String TABLE = "profiles";

    void saveProfile(Database db, String id, String name) {
        int major = db.server().major();
        if (major < 10) {
            throw new UnsupportedOperationException("server " + major + " has no upsert");
        }
        Map<String, Object> row = new HashMap<>();
        row.put("id", id);
        row.put("name", name.strip());
        db.upsert(TABLE, row);
    }
}
