import java.io.FileReader;
import java.io.IOException;
import java.io.Reader;
import java.util.concurrent.locks.Lock;

class Exceptions {
    int resources(String p) throws IOException {
        try (Reader r = new FileReader(p)) { return r.read(); }
    }

    void multiCatch(Reader r) {
        try {
            r.read();
        } catch (IOException | IllegalStateException e) {
            e.printStackTrace();
        }
    }

    void rethrow(String s) {
        try {
            Integer.parseInt(s);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(e);
        }
    }

    void lastly(Lock l, Reader r) throws IOException {
        l.lock();
        try {
            if (r.ready()) return;
            r.reset();
        } finally {
            l.unlock();
        }
    }

    void locked(StringBuilder b) {
        synchronized (b) { b.reverse(); }
        b.length();
    }
}
