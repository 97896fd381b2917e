package app;

import org.tinydb.Db;

class Client {
    void find(Db db, String key) {
        db.query(key);
    }
}
