package corp.db;

import java.util.*;

public interface Database {
    ServerInfo server();

    void upsert(String table, Map<String, Object> row);

    void insert(String table, Map<String, Object> row);
}
