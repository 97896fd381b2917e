package app;

import java.io.*;
import java.math.*;
import java.net.*;
import java.nio.channels.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.security.*;
import java.sql.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;
import java.util.regex.*;
import java.util.stream.*;
import java.util.zip.*;
import javax.crypto.*;
import javax.crypto.spec.*;

class Uses {
    private static final byte[] ZEROS = new byte[16];
    private final Map<String, List<String>> groups = new HashMap<>();
    private final List<String> names = new ArrayList<>();
    private final List<String> listeners;
    private final ReentrantReadWriteLock shared = new ReentrantReadWriteLock();
    private final Lock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private Connection connection;
    private boolean ready;

    Uses() { listeners = new CopyOnWriteArrayList<>(); }

    Object badZeroIv() { return new IvParameterSpec(ZEROS); }
    Cipher badDefaulted(boolean old) throws Exception { return Cipher.getInstance(old ? "DES" : "AES/GCM/NoPadding"); }
    void badPutWhileIterating(Map<String, String> m) { for (String k : m.keySet()) m.put(k + "!", ""); }
    void badLockNeverReleased(Runnable job) { Lock own = shared.writeLock(); own.lock(); job.run(); }
    void badFieldConnection() throws Exception { connection.prepareStatement("x").execute(); }
    int badConnectionStream(URL u) throws Exception { return u.openConnection().getInputStream().read(); }
    String badReassigned(Optional<String> a, Optional<String> b) {
        if (!a.isPresent()) return "";
        a = b;
        return a.get();
    }
    void badCloseInTry(File f) {
        try {
            Writer w = Files.newBufferedWriter(f.toPath());
            w.write("x");
            w.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
    void badFlushBeforeClose(File f) throws Exception {
        OutputStream out = new FileOutputStream(f);
        try {
            out.write(1);
        } finally {
            out.flush();
            out.close();
        }
    }
    String badEmptyOptional() { Optional<String> o = Optional.empty(); return o.get(); }
    String badScannerLine(Path p) throws Exception {
        try (Scanner s = new Scanner(p, StandardCharsets.UTF_8)) {
            return s.nextLine();
        }
    }
    String badAtSize(List<String> l) { return l.get(l.size()); }
    void badContinue(List<File> all) throws Exception {
        for (File f : all) {
            InputStream in = new FileInputStream(f);
            if (f.isHidden()) continue;
            in.close();
        }
    }

    void okListeners() { for (String l : listeners) listeners.remove(l); }
    void okAwait() throws Exception { lock.lock(); try { while (!ready) changed.await(); } finally { lock.unlock(); } }
    void okUnlockInHelper(Runnable job) { lock.lock(); try { job.run(); } finally { leave(); } }
    void okRemoveThenFlag(List<String> l) {
        boolean done = false;
        for (String s : l) {
            if (s.isEmpty()) {
                l.remove(s);
                done = true;
            }
            if (done) break;
        }
    }
    void okRemoveThenThrow(List<String> l) { for (String s : l) { l.remove(s); throw new IllegalStateException(s); } }
    void okIndexLoop(List<String> l) { for (int i = l.size() - 1; i >= 0; i--) l.remove(i); }
    int okResultSetByStatement(Connection c) throws Exception {
        try (Statement s = c.createStatement()) {
            ResultSet r = s.executeQuery("x");
            return r.next() ? r.getInt(1) : 0;
        }
    }
    void okAllClosed(String url) throws Exception {
        Connection c = null;
        Statement s = null;
        try {
            c = DriverManager.getConnection(url);
            s = c.createStatement();
            s.execute("x");
        } finally {
            if (s != null) s.close();
            if (c != null) c.close();
        }
    }
    void okFieldConnection(String url) throws Exception {
        if (connection == null) connection = DriverManager.getConnection(url);
    }
    void okSocketStreams(Socket s) throws Exception {
        PrintWriter w = new PrintWriter(new OutputStreamWriter(s.getOutputStream(), StandardCharsets.UTF_8), true);
        w.println("x");
    }
    void okBorrowedWriter(OutputStream out) throws Exception {
        Writer w = new OutputStreamWriter(out, StandardCharsets.UTF_8);
        w.write("x");
        w.flush();
    }
    String okConsole() throws Exception { return new BufferedReader(new InputStreamReader(System.in)).readLine(); }
    Object okOwnedByAnonymous(File f) throws Exception { InputStream in = new FileInputStream(f); return new Closeable() { public void close() throws IOException { in.close(); } }; }
    Stream<String> okOnClose(Path p) throws Exception { BufferedReader r = Files.newBufferedReader(p); return r.lines().onClose(() -> { try { r.close(); } catch (IOException e) { throw new UncheckedIOException(e); } }); }
    void okTernaryResource(File f, boolean zip) throws Exception {
        try (InputStream in = zip ? new GZIPInputStream(new FileInputStream(f)) : new FileInputStream(f)) {
            in.read();
        }
    }
    void okChannelWrapper(Path p) throws Exception {
        try (InputStream in = Channels.newInputStream(FileChannel.open(p))) {
            in.read();
        }
    }
    void okOwnWrapper(File f) throws Exception { try (Holder h = new Holder(new FileInputStream(f))) { h.toString(); } }
    void okClosedInBothArms(File f) throws Exception {
        InputStream in = new FileInputStream(f);
        try {
            in.read();
        } catch (IOException e) {
            in.close();
            throw e;
        }
        in.close();
    }
    String okPresentEqualsFalse(Optional<String> o) { if (o.isPresent() == false) return ""; return o.get(); }
    String okPresentLoop(List<Optional<String>> l) {
        for (Optional<String> o : l) {
            if (o.isEmpty()) continue;
            return o.get();
        }
        return "";
    }
    String okEitherPresent(Optional<String> a, Optional<String> b) {
        if (a.isEmpty() && b.isEmpty()) return "";
        return a.isPresent() ? a.get() : b.get();
    }
    String okMappedPresent(Optional<String> o) { return o.isPresent() ? o.map(String::trim).get() : ""; }
    String okOr(Optional<String> o) { return o.or(() -> Optional.of("x")).get(); }
    String okMapPredicate(Optional<String> o) { return o.map(String::isEmpty).orElse(false) ? o.get() : ""; }
    String okHelperPredicate(Optional<String> o) { return usable(o) ? o.get() : ""; }
    String okInLambda(Optional<String> o) {
        return o.isPresent() ? Stream.of(1).map(i -> o.get()).collect(Collectors.joining()) : "";
    }
    String okFindThrows(Pattern p, String s) {
        Matcher m = p.matcher(s);
        if (!m.find()) throw new IllegalArgumentException(s);
        return m.group();
    }
    String okGroupCount(Pattern p, String s) { return "" + p.matcher(s).groupCount(); }
    String okJoined(Iterator<String> it) {
        StringBuilder b = new StringBuilder();
        if (it.hasNext()) {
            b.append(it.next());
            while (it.hasNext()) b.append(',').append(it.next());
        }
        return b.toString();
    }
    String okCounted(List<String> l) {
        Iterator<String> it = l.iterator();
        String s = "";
        for (int i = 0; i < l.size(); i++) s += it.next();
        return s;
    }
    String okSizeTwo(Set<String> s) {
        if (s.size() < 2) return "";
        Iterator<String> it = s.iterator();
        it.next();
        return it.next();
    }
    int okListedOrEmpty(File d) { return Optional.ofNullable(d.listFiles()).map(a -> a.length).orElse(0); }
    int okEnvDefault() { return Objects.requireNonNullElse(System.getenv("A"), "").length(); }
    void okComputed(String k) { groups.computeIfAbsent(k, x -> new ArrayList<>()).add(k); }
    boolean okValidates(String s) {
        try {
            new BigDecimal(s);
            Integer.parseInt(s);
            return true;
        } catch (NumberFormatException e) {
            return false;
        }
    }
    byte[] okGzip(byte[] data) throws Exception {
        ByteArrayOutputStream b = new ByteArrayOutputStream();
        try (GZIPOutputStream z = new GZIPOutputStream(b)) {
            z.write(data);
        }
        return b.toByteArray();
    }
    byte[] okDataOverBuffered() throws Exception {
        ByteArrayOutputStream b = new ByteArrayOutputStream();
        DataOutputStream d = new DataOutputStream(new BufferedOutputStream(b));
        d.writeInt(1);
        d.flush();
        return b.toByteArray();
    }
    Object okSupplementedSeed() { SecureRandom r = new SecureRandom(); r.nextInt(); r.setSeed(42); return r; }
    Object okRandomIvFromHelper() { byte[] iv = new byte[12]; fill(iv); return new GCMParameterSpec(128, iv); }
    void okRunOnRunnable(Runnable job) { Runnable r = job; r.run(); }

    private void leave() { lock.unlock(); }
    private void fill(byte[] b) { new SecureRandom().nextBytes(b); }
    private boolean usable(Optional<String> o) { return o != null && o.isPresent(); }

    private record Holder(InputStream in) implements AutoCloseable { public void close() throws IOException { in.close(); } }
}
