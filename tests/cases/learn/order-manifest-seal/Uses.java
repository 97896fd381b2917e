package app;

import depot.*;
import java.util.*;

class Uses {
    private Manifest outgoing;

    void badLoopAfter(Manifest m, List<String> rows) {
        m.seal();
        for (String row : rows) {
            m.addLine(row);
        }
    }

    void badSealedInBranch(boolean last) {
        if (last) {
            outgoing.seal();
        }
        outgoing.addLine("end");
    }

    void badFooterInFinally(Manifest m) {
        try {
            m.addLine("body");
            m.seal();
        } finally {
            m.addLine("footer");
        }
    }

    void okFreshEachRound(List<Manifest> all) {
        for (Manifest m : all) {
            m.addLine("checked");
            m.seal();
        }
    }

    void okTwoManifests(Manifest old, Manifest next) {
        old.seal();
        next.addLine("continues " + old.id());
        next.seal();
    }

    void okExclusive(String row) {
        if (row == null) {
            outgoing.seal();
            return;
        }
        outgoing.addLine(row);
    }

    void okRolledOver(Manifest m, Deque<Manifest> blanks) {
        m.seal();
        m = blanks.pop();
        m.addLine("continued");
        m.seal();
    }

    void okSealInFinally(Manifest m, List<String> rows) {
        try {
            rows.forEach(m::addLine);
        } finally {
            m.seal();
        }
    }

    String okReadAfter(Manifest m) {
        m.addLine("done");
        m.seal();
        return m.id();
    }
}
