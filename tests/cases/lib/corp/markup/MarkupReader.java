package corp.markup;

import java.util.*;

public class MarkupReader {
    public void resolveExternal(boolean enabled) {
    }

    public void keepComments(boolean enabled) {
    }

    public void maxDepth(int levels) {
    }

    public void indent(int spaces) {
    }

    public List<String> elements(String text) {
        return List.of();
    }
}
