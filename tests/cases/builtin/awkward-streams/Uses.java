package app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.Executor;
import java.util.jar.*;
import java.util.stream.*;
import java.util.zip.*;

class Uses {
    private final Map<String, Writer> logs = new HashMap<>();
    private Socket peer;

    Properties badLoadedInline(File f) throws IOException {
        Properties settings = new Properties();
        settings.load(new FileInputStream(f));
        return settings;
    }

    void badSecondOpenBeforeTry(Path from, Path to) throws IOException {
        InputStream in = Files.newInputStream(from);
        OutputStream out = Files.newOutputStream(to);
        try (in; out) {
            in.transferTo(out);
        }
    }

    int badReassignedBeforeClose(File primary, File fallback) throws IOException {
        InputStream in = new FileInputStream(primary);
        try {
            if (in.read() != 'P') {
                in = new FileInputStream(fallback);
            }
            return in.read();
        } finally {
            in.close();
        }
    }

    void badOnlyLastOneClosed(List<File> parts, OutputStream sink) throws IOException {
        InputStream in = null;
        try {
            for (File part : parts) {
                in = new FileInputStream(part);
                in.transferTo(sink);
            }
        } finally {
            if (in != null) {
                in.close();
            }
        }
    }

    boolean badJarLeftOnEarlyReturn(File f) throws IOException {
        JarFile jar = new JarFile(f);
        if (jar.getEntry("plugin.xml") == null) {
            return false;
        }
        jar.close();
        return true;
    }

    void badOnlyEntryClosed(File f, byte[] data) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(new FileOutputStream(f));
        try {
            zip.putNextEntry(new ZipEntry("data.bin"));
            zip.write(data);
        } finally {
            zip.closeEntry();
        }
    }

    List<Path> badWalkCollected(Path root) throws IOException {
        return Files.walk(root).filter(Files::isRegularFile).sorted().collect(Collectors.toList());
    }

    void badDirectoryStreamInFor(Path dir) throws IOException {
        for (Path p : Files.newDirectoryStream(dir, "*.tmp")) {
            Files.delete(p);
        }
    }

    int badProbeSocketKept() throws IOException {
        return new ServerSocket(0).getLocalPort();
    }

    boolean badSocketLeftOnTimeout(SocketAddress address) {
        try {
            Socket s = new Socket();
            s.connect(address, 500);
            s.close();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    void badOnlyFileLockReleased(Path p, ByteBuffer data) throws IOException {
        FileChannel channel = FileChannel.open(p, StandardOpenOption.WRITE);
        try (FileLock held = channel.lock()) {
            while (data.hasRemaining()) {
                channel.write(data);
            }
        }
    }

    RandomAccessFile badThrowBeforeHandOver(File f) throws IOException {
        RandomAccessFile file = new RandomAccessFile(f, "r");
        if (file.readInt() != 0xCAFEBABE) {
            throw new IOException("not a class file: " + f);
        }
        return file;
    }

    int badHelperOnlyReads(File f) throws IOException {
        InputStream in = new FileInputStream(f);
        return checksum(in);
    }

    void badClosedOnlyInCatch(Path p, String text) throws IOException {
        Writer w = Files.newBufferedWriter(p, UTF_8);
        try {
            w.write(text);
            w.flush();
        } catch (IOException e) {
            w.close();
            throw e;
        }
    }

    List<String> badScannerOnFile(File f) throws IOException {
        List<String> lines = new ArrayList<>();
        var scanner = new Scanner(f, "UTF-8");
        while (scanner.hasNextLine()) {
            lines.add(scanner.nextLine());
        }
        return lines;
    }

    int okInnerClosedNotWrapper(File f) throws IOException {
        try (FileInputStream raw = new FileInputStream(f)) {
            DataInputStream in = new DataInputStream(new BufferedInputStream(raw));
            return in.readInt();
        }
    }

    long okChannelClosesItsFile(File f) throws IOException {
        try (FileChannel channel = new RandomAccessFile(f, "r").getChannel()) {
            return channel.size();
        }
    }

    String okSocketOwnsStreams(ServerSocket server) throws IOException {
        try (Socket client = server.accept()) {
            BufferedReader in = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
            return in.readLine();
        }
    }

    void okZipOwnsEntryStreams(File f, OutputStream sink) throws IOException {
        try (ZipFile zip = new ZipFile(f)) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                InputStream in = zip.getInputStream(entry);
                in.transferTo(sink);
            }
        }
    }

    void okVarargsHelper(File a, File b, OutputStream sink) throws IOException {
        InputStream first = null;
        InputStream second = null;
        try {
            first = new FileInputStream(a);
            second = new FileInputStream(b);
            first.transferTo(sink);
            second.transferTo(sink);
        } finally {
            dispose(first, second);
        }
    }

    byte[] okHelperConsumesAndCloses(File f) throws IOException {
        return drain(new FileInputStream(f));
    }

    Writer okCachedInMap(String name, Path p) throws IOException {
        Writer w = logs.get(name);
        if (w == null) {
            w = Files.newBufferedWriter(p, UTF_8);
            logs.put(name, w);
        }
        return w;
    }

    RandomAccessFile okSuccessFlag(File f) throws IOException {
        RandomAccessFile file = new RandomAccessFile(f, "r");
        boolean success = false;
        try {
            file.seek(16);
            success = true;
            return file;
        } finally {
            if (!success) {
                file.close();
            }
        }
    }

    void okStoredOrClosedOnFailure(SocketAddress address) throws IOException {
        Socket s = new Socket();
        try {
            s.connect(address, 500);
        } catch (Throwable t) {
            s.close();
            throw t;
        }
        this.peer = s;
    }

    Stream<String> okDerivedStreamReturned(Path p) throws IOException {
        return Files.lines(p, UTF_8).map(String::trim).filter(s -> !s.isEmpty());
    }

    Stream<String> okClosedByOnClose(Path p) throws IOException {
        BufferedReader reader = Files.newBufferedReader(p, UTF_8);
        return reader.lines().onClose(() -> dispose(reader));
    }

    long okFlatMapClosesInner(List<Path> dirs) {
        return dirs.stream().flatMap(dir -> {
            try {
                return Files.list(dir);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }).count();
    }

    long okDerivedStreamInTry(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root).filter(Files::isRegularFile)) {
            return files.count();
        }
    }

    void okCapturedByWorker(ServerSocket server, Executor pool) throws IOException {
        Socket client = server.accept();
        pool.execute(() -> {
            try (client) {
                client.getOutputStream().write(1);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    String okStandardInput() {
        Scanner console = new Scanner(System.in, "UTF-8");
        return console.hasNextLine() ? console.nextLine() : "";
    }

    int okClosedOnlyWhenOwned(File f, InputStream given) throws IOException {
        boolean owned = given == null;
        InputStream in = owned ? new FileInputStream(f) : given;
        try {
            return in.read();
        } finally {
            if (owned) {
                in.close();
            }
        }
    }

    int okRewrappedInSameVariable(File f, boolean zipped) throws IOException {
        InputStream in = new FileInputStream(f);
        try {
            if (zipped) {
                in = new GZIPInputStream(in);
            }
            return in.read();
        } finally {
            in.close();
        }
    }

    void okNestedFinally(Path from, Path to) throws IOException {
        InputStream in = null;
        OutputStream out = null;
        try {
            in = Files.newInputStream(from);
            out = Files.newOutputStream(to);
            in.transferTo(out);
        } finally {
            try {
                if (null != out) {
                    out.close();
                }
            } finally {
                if (null != in) {
                    in.close();
                }
            }
        }
    }

    void okTruncateAndClose(File f) throws IOException {
        new FileOutputStream(f).close();
    }

    Source okReturnedInHolder(Path p) throws IOException {
        InputStream in = Files.newInputStream(p);
        return new Source(in);
    }

    void okCollectedThenClosed(List<Path> parts, OutputStream sink) throws IOException {
        List<InputStream> opened = new ArrayList<>();
        try {
            for (Path part : parts) {
                opened.add(Files.newInputStream(part));
            }
            for (InputStream in : opened) {
                in.transferTo(sink);
            }
        } finally {
            opened.forEach(Uses::dispose);
        }
    }

    int okDefaultFileSystem() {
        java.nio.file.FileSystem fs = FileSystems.getDefault();
        return fs.getSeparator().length();
    }

    private static int checksum(InputStream in) throws IOException {
        int sum = 0;
        for (int b; (b = in.read()) != -1; ) {
            sum += b;
        }
        return sum;
    }

    private static byte[] drain(InputStream in) throws IOException {
        try (InputStream source = in) {
            return source.readAllBytes();
        }
    }

    private static void dispose(Closeable... all) {
        for (Closeable c : all) {
            try {
                if (c != null) {
                    c.close();
                }
            } catch (IOException e) {
                System.err.println(e);
            }
        }
    }

    static final class Source implements Closeable {
        private final InputStream in;

        Source(InputStream in) {
            this.in = in;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
