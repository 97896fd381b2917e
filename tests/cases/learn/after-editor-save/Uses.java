package app;

import corp.prefs.*;
import java.util.*;

class Uses {
    private UserSettings mine;

    void badChain(String theme) {
        mine.edit().set("theme", theme);
    }

    void badReturnSkipsSave(Settings prefs, String name, String nick) {
        Editor change = prefs.edit();
        change.set("name", name);
        if (nick == null) {
            return;
        }
        change.set("nick", nick);
        change.save();
    }

    void badSavesFreshEditor(Settings prefs) {
        Editor change = prefs.edit();
        change.set("seen", "yes");
        prefs.edit().save();
    }

    int badLoop(Settings prefs, Map<String, String> defaults) {
        int added = 0;
        var pending = prefs.edit();
        for (Map.Entry<String, String> d : defaults.entrySet()) {
            if (prefs.get(d.getKey()) == null) {
                pending.set(d.getKey(), d.getValue());
                added++;
            }
        }
        return added;
    }

    void okChain(String theme) {
        mine.edit().set("theme", theme).unset("legacyTheme").save();
    }

    void okAfterForEach(Settings prefs, Map<String, String> values) {
        Editor change = prefs.edit();
        values.forEach(change::set);
        change.save();
    }

    void okEachBranch(Settings prefs, String proxy) {
        Editor change = prefs.edit();
        if (proxy == null) {
            change.unset("proxy");
            change.save();
            return;
        }
        change.set("proxy", proxy);
        change.save();
    }

    void okHelperSaves(String locale) {
        Editor change = mine.edit();
        change.set("locale", locale);
        stampAndSave(change);
    }

    Editor okReturned(Settings prefs) {
        return prefs.edit().set("schema", "3");
    }

    void okCallersEditor(Editor change, int x) {
        change.set("x", String.valueOf(x));
    }

    private void stampAndSave(Editor e) {
        e.set("changed", "true").save();
    }
}
