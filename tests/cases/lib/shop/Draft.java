package shop;

public interface Draft {
    Draft set(String key, String value);
    void save();
}
