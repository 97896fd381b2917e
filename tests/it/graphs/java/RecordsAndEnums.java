import java.util.Objects;

record Tag(String name) {
    Tag { Objects.requireNonNull(name); }

    boolean isLike(Tag t) { return name.equals(t.name()); }
}

enum Coin {
    HEADS("h") {
        String show() { return name().trim(); }
    };

    Coin(String s) { s.length(); }

    String show() { return valueOf("HEADS").name(); }
}
