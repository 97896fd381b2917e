import java.io.*;

class Statements {
    static final int A = 1 << 3, B = (byte) (A * 0x1f) % 7;
    static final String S = "a\t" + 'b' + 1.5f + A;
    final byte[] key = S.getBytes();

    int f(int[] v, Object o) throws IOException {
        x: for (int i = 0; i < v.length && o != null; i++) {
            do { v[i] += B; } while (--i > 0);
            if (i == 1) continue x; else if (!(o instanceof String s)) break; else s.trim();
        }
        try (var r = new StringReader(S)) {
            synchronized (o) { assert r.read() >= 0 : """
                text"""; }
        } catch (EOFException | Error e) {
            throw e;
        } finally {
            for (int n : v) switch (n) { case A: n++; default: return n > 0 ? -n : 0; }
        }
        return new int[][] {{1}}[0][0];
    }
}
