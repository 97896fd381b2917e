package app;

import corp.markup.*;
import java.util.*;

class Client {
    private static final int DEPTH_LIMIT = 64;

    int countElements(String upload) {
        MarkupReader reader = new MarkupReader();
        reader.keepComments(true);
        reader.resolveExternal(false);
        List<String> elements = reader.elements(upload);
        return elements.size();
    }

    List<String> outline(MarkupReader reader, String upload) {
        reader.indent(0);
        reader.maxDepth(DEPTH_LIMIT);
        System.out.println("outlining " + upload.length() + " characters");
        return reader.elements(upload);
    }
}
