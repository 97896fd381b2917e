import java.util.Iterator;
import java.util.List;

class Loops {
    void whileLoop(Iterator<String> i) {
        while (i.hasNext()) i.next();
        i.remove();
    }

    void doLoop(Iterator<String> i) {
        do { i.next(); } while (i.hasNext());
    }

    void counted(String s) {
        for (int i = 0; i < s.length(); i++) s.charAt(i);
    }

    void each(List<String> l) {
        for (var s : l) s.trim();
        l.clear();
    }

    void nested(List<List<String>> m) {
        for (var l : m) for (var s : l) s.trim();
        m.clear();
    }

    void labelled(Iterator<String> i, StringBuilder b) {
        rows:
        while (i.hasNext()) {
            while (b.isEmpty()) {
                if (b.equals(i)) continue rows;
                if (i.equals(b)) break rows;
            }
            b.reverse();
        }
        b.trimToSize();
    }
}
