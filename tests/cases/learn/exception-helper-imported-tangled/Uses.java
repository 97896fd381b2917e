package app;

import org.tinyconf.Yaml;
import org.tinyconf.Node;
import org.tinyconf.SyntaxException;
import java.util.*;
import java.util.function.*;

class Uses {
    private Node active;

    void badAssignsField(String upload) {
        active = Yaml.read(upload);
    }

    Node badTernary(String override) {
        return override == null ? active : Yaml.read(override);
    }

    Node badAfterTry(String defaults, String custom) {
        try {
            active = Yaml.read(defaults);
        } catch (SyntaxException e) {
            active = null;
        }
        return Yaml.read(custom);
    }

    Optional<Node> badOptionalMap(String upload) {
        return Optional.ofNullable(upload).map(Yaml::read);
    }

    boolean okInlineCatch(String upload) {
        try {
            active = Yaml.read(upload);
            return true;
        } catch (SyntaxException e) {
            return false;
        }
    }

    Node okMultiCatch(java.nio.file.Path file) {
        try {
            return Yaml.read(java.nio.file.Files.readString(file));
        } catch (java.io.IOException | SyntaxException e) {
            return active;
        }
    }

    Node okWithResources(java.io.Reader source) {
        try (java.io.BufferedReader in = new java.io.BufferedReader(source)) {
            return Yaml.read(in.readLine());
        } catch (Exception e) {
            return active;
        }
    }

    Node okOwnHelper(String upload) {
        return readOr(upload, active);
    }

    Node okQualifiedCatch(String upload) {
        try {
            return Yaml.read(upload);
        } catch (org.tinyconf.SyntaxException e) {
            throw new IllegalArgumentException("invalid settings", e);
        }
    }

    Node okRunByCatchingHelper(String upload) {
        return guarded(() -> Yaml.read(upload));
    }

    private static Node readOr(String text, Node otherwise) {
        try {
            return Yaml.read(text);
        } catch (SyntaxException e) {
            return otherwise;
        }
    }

    private Node guarded(Supplier<Node> action) {
        try {
            return action.get();
        } catch (SyntaxException e) {
            return active;
        }
    }
}
