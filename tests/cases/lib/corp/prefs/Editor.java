package corp.prefs;

public interface Editor {
    Editor set(String key, String value);

    Editor unset(String key);

    void save();
}
