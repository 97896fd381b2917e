package shop;

public interface Profile {
    Draft edit();
    String get(String key);
    String get(String key, String fallback);
}
