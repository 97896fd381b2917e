import java.util.List;

class Classes {
    Runnable anonymous(List<String> l) {
        return new Runnable() {
            public void run() { l.clear(); }
        };
    }

    int local(String s) {
        class Meter {
            int size() { return s.length(); }
        }
        return new Meter().size();
    }

    void outer() {}

    class Inner {
        void inner() { outer(); }
    }

    static class Nested {
        void nested(Classes c) { c.new Inner().inner(); }
    }
}
