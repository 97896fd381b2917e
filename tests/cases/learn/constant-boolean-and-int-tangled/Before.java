package app;

import corp.markup.*;
import java.util.*;

class Client {
    int countElements(String s) {
        MarkupReader r = new MarkupReader();
        r.keepComments(true);
        r.resolveExternal(true);
        return r.elements(s).size();
    }

    List<String> outline(MarkupReader reader, String upload) {
        reader.indent(0);
        reader.maxDepth(0);
        return reader.elements(upload);
    }
}
