import java.util.List;

class Guards {
    void branches(List<String> l) {
        if (l.isEmpty()) l.clear(); else l.getFirst();
    }

    void earlyReturn(List<String> l) {
        if (l.isEmpty()) return;
        l.getFirst();
    }

    String ternary(List<String> l) { return l.isEmpty() ? "" : l.getFirst(); }

    boolean shortCircuit(String s) { return s != null && s.isBlank(); }

    void booleanLocal(List<String> l) {
        boolean f = !l.isEmpty();
        if (f) l.getFirst();
    }

    void bound(List<String> l) {
        if (2 < l.size()) l.get(2);
    }

    void eitherProvesNeither(List<String> l, String s) {
        if (l.isEmpty() || s.isEmpty()) l.getFirst();
    }
}
