package app;

import org.tinyconf.Yaml;
import org.tinyconf.Node;
import org.tinyconf.SyntaxException;
import java.util.*;

class Client {
    List<Node> loadAll(List<String> texts) {
        List<Node> documents = new ArrayList<>();
        for (String text : texts) {
            if (!text.isEmpty()) {
                tryRead(text).ifPresent(documents::add);
            }
        }
        return documents;
    }

    private static Optional<Node> tryRead(String text) {
        try {
            return Optional.of(Yaml.read(text));
        } catch (SyntaxException e) {
            System.err.println("skipping a document: " + e.getMessage());
            return Optional.empty();
        }
    }
}
