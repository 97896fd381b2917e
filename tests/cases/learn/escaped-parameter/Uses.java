package app;

import org.tinydb.Db;

class Uses {
    void badRaw(Db store, String name) {
        store.query("name = " + name);
    }

    void okLiteral(Db store) {
        store.query("all");
    }

    void okPartOfText(Db store, String name) {
        store.query("name = " + Db.escape(name));
    }
}
