package app;

import org.tinyconf.Yaml;
import org.tinyconf.Node;
import org.tinyconf.SyntaxException;
import java.util.*;

class Client {
    List<Node> loadAll(List<String> ts) {
        List<Node> r = new ArrayList<>();
        for (String t : ts) {
            if (t.length() == 0) {
                continue;
            }
            r.add(Yaml.read(t));
        }
        return r;
    }
}
