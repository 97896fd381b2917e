import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.crypto.Cipher;

class Values {
    static final String FAMILY = "A" + "ES";
    List<String> items;

    void alias(List<String> l) {
        var a = l;
        a.clear();
        l.size();
    }

    void reassigned(List<String> l) {
        l.clear();
        l = new ArrayList<>();
        l.size();
    }

    void merged(List<String> l, boolean f) {
        if (f) l = new ArrayList<>();
        l.size();
    }

    void field() {
        items.clear();
        this.items.size();
    }

    void folded() throws Exception {
        String m = "/ECB";
        Cipher.getInstance(FAMILY + m);
    }

    int textBlock() {
        return """
            one "1"
              two""".length();
    }

    List<String> escapes() {
        items = new ArrayList<>();
        return new ArrayList<>(3);
    }

    void chain(Map<String, List<String>> m, String[] a) { m.get(a[0]).getFirst().trim(); }
}
