package shop;

public interface Form {
    String field(String name);
    java.util.List<String> tags();
}
