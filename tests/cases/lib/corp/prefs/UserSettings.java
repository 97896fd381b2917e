package corp.prefs;

public interface UserSettings extends Settings {
    String user();
}
