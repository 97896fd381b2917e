import java.util.ArrayList;
import java.util.List;

class Members extends Thread {
    static final List<String> NAMES = new ArrayList<>();
    final StringBuilder log = new StringBuilder(16);

    static { NAMES.add("first"); }

    { log.append("made"); }

    Members() { this("plain"); }

    Members(String n) {
        String t = n.trim();
        super(t);
        setDaemon(true);
    }
}
