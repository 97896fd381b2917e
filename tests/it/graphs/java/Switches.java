class Switches {
    record Box(String text) {}

    void statement(int n, StringBuilder b) {
        switch (n) {
            case 1: b.reverse();
            case 2: b.trimToSize(); break;
            default: b.length();
        }
        b.capacity();
    }

    int expression(String s) {
        return switch (s) {
            case "a", "b" -> s.length();
            default -> { yield s.hashCode(); }
        };
    }

    void patterns(Object o) {
        switch (o) {
            case String s when s.isEmpty() -> s.trim();
            case Box(String t) -> t.strip();
            case null, default -> {}
        }
    }

    void instanceOf(Object o) {
        if (!(o instanceof String s)) return;
        s.trim();
    }
}
