package corp.search;

public interface TextIndex extends Index<String> {
    String language();
}
