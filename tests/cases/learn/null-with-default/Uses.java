package app;

import java.util.*;
import shop.*;

class Uses {
    long badChain(Store s) {
        return s.lookup("a").id();
    }

    void badInLambda(Store s, List<String> keys) {
        keys.forEach(k -> s.lookup(k).id());
    }

    long badOneBranch(Store s, boolean b) {
        Row r = b ? s.lookup("a") : s.at(0);
        return r.id();
    }

    long badInverted(Store s) {
        Row r = s.lookup("a");
        if (r == null) {
            return r.id();
        }
        return 0;
    }

    long badOtherKey(Store s) {
        return s.contains("a") ? s.lookup("b").id() : 0;
    }

    long okContains(Store s) {
        return s.contains("a") ? s.lookup("a").id() : 0;
    }

    long okTwice(Store s) {
        return s.lookup("a") != null ? s.lookup("a").id() : 0;
    }

    long okOptional(Store s) {
        return Optional.ofNullable(s.lookup("a")).map(Row::id).orElse(0L);
    }

    long okInstanceOf(Store s) {
        return s.lookup("a") instanceof Row r ? r.id() : 0;
    }

    long okRequired(Store s) {
        return Objects.requireNonNull(s.lookup("a"), "a").id();
    }

    long okElse(Store s) {
        return Objects.requireNonNullElse(s.lookup("a"), s.at(0)).id();
    }

    boolean okShortCircuit(Store s) {
        Row r = s.lookup("a");
        return Objects.isNull(r) || r.id() == 0;
    }
}
