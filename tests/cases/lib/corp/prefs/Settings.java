package corp.prefs;

public interface Settings {
    Editor edit();

    String get(String key);
}
