package app;

import corp.plugin.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

class Uses {
    private static final int VECTOR_RELEASE = 12;

    int badPlain() {
        return Icons.vector("save").size() + 4;
    }

    Icon badArmsSwapped(String name) {
        return Host.atLeast(12) ? Icons.bitmap(name) : Icons.vector(name);
    }

    Icon badLowerRelease(String name) {
        if (!Host.atLeast(9)) {
            return null;
        }
        return Icons.vector(name);
    }

    List<Icon> badOtherTest(List<String> names) {
        if (Host.isHeadless()) {
            return List.of();
        }
        return names.stream().map(Icons::vector).collect(Collectors.toList());
    }

    Icon okGuardClause(String name) {
        if (!Host.atLeast(VECTOR_RELEASE)) {
            return Icons.bitmap(name);
        }
        return Icons.vector(name);
    }

    Icon okHigherRelease(String name) {
        return Host.atLeast(14) ? Icons.vector(name) : null;
    }

    void okHoistedFlag(List<String> names, List<Icon> into) {
        boolean modern = Host.atLeast(12);
        for (String name : names) {
            into.add(modern ? Icons.vector(name) : Icons.bitmap(name));
        }
    }

    Function<String, Icon> okChoosesReference() {
        if (Host.atLeast(12)) {
            return Icons::vector;
        }
        return Icons::bitmap;
    }

    Icon okThrowingHelper(String name) {
        requireModernHost();
        return Icons.vector(name);
    }

    Icon okBitmap() {
        return Icons.bitmap("quit");
    }

    private static void requireModernHost() {
        if (!Host.atLeast(12)) {
            throw new UnsupportedOperationException("needs release 12");
        }
    }
}
