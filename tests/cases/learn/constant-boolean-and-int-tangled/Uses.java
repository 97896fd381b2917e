package app;

import corp.markup.*;
import java.util.*;

class Uses {
    private static final boolean FOLLOW_LINKS = true;
    private static final int UNLIMITED = 0;
    private final SvgReader icons = new SvgReader();

    List<String> badTrueOnSubtype(String svg) {
        icons.resolveExternal(true);
        return icons.elements(svg);
    }

    void badTrueConstant(List<MarkupReader> pool) {
        pool.forEach(each -> each.resolveExternal(FOLLOW_LINKS));
    }

    List<String> badZeroConstant(String feed) {
        MarkupReader parser = new MarkupReader();
        parser.resolveExternal(false);
        parser.maxDepth(UNLIMITED);
        return parser.elements(feed);
    }

    List<String> badZeroLocal(MarkupReader parser, String feed) {
        int levels = 0;
        parser.keepComments(false);
        parser.maxDepth(levels);
        return parser.elements(feed);
    }

    List<String> okSameValuesElsewhere(MarkupReader parser, String feed) {
        parser.keepComments(true);
        parser.indent(0);
        parser.resolveExternal(false);
        parser.maxDepth(64);
        return parser.elements(feed);
    }

    void okNegatedConstant() {
        icons.resolveExternal(!FOLLOW_LINKS);
    }

    void okFalseLocal(MarkupReader parser) {
        boolean external = false;
        parser.resolveExternal(external);
    }

    void okOtherLimit() {
        icons.maxDepth(32);
    }

    void okFromCaller(MarkupReader parser, boolean external, int levels) {
        parser.resolveExternal(external);
        parser.maxDepth(levels);
    }

    void okComputedLimit(MarkupReader parser, List<String> path) {
        int levels = 0;
        levels += path.size() + 8;
        parser.maxDepth(levels);
    }
}
