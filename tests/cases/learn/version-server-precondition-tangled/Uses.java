package app;

import corp.db.*;
import java.util.*;

class Uses {
    private Database primary;

    void badLoop(List<Shard> shards, Map<String, Object> settings) {
        for (Shard shard : shards) {
            if (shard.index() > 0) {
                shard.upsert("settings", settings);
            }
        }
    }

    void badMinor(Database store, Map<String, Object> row) {
        if (store.server().minor() >= 10) {
            store.upsert("orders", row);
        }
    }

    void badOnlyWarns(Map<String, Object> row) {
        if (primary.server().major() < 10) {
            System.err.println("old server");
        }
        primary.upsert("orders", row);
    }

    void badOtherDatabase(Database replica, Map<String, Object> row) {
        if (primary.server().major() >= 10) {
            replica.upsert("orders", row);
        }
    }

    void okFallback(Database store, Map<String, Object> row) {
        if (store.server().major() >= 10) {
            store.upsert("orders", row);
        } else {
            store.insert("orders", row);
        }
    }

    void okInfoLocal(Map<String, Object> row) {
        ServerInfo info = primary.server();
        if (info.major() <= 9) {
            return;
        }
        primary.upsert("orders", row);
    }

    void okSkipsOld(List<Shard> shards, Map<String, Object> settings) {
        for (Shard shard : shards) {
            if (10 > shard.server().major()) {
                continue;
            }
            shard.upsert("settings", settings);
        }
    }

    void okNegatedComparison(Database store, Map<String, Object> row) {
        boolean legacy = store.server().major() < 11;
        if (!legacy) {
            store.upsert("events", row);
        }
    }

    void okHelper(Database store, List<Map<String, Object>> rows) {
        if (majorOf(store) >= 10) {
            rows.forEach(row -> store.upsert("events", row));
        }
    }

    void okInsert(Map<String, Object> row) {
        primary.insert("events", row);
    }

    private static int majorOf(Database d) {
        return d.server().major();
    }
}
