package app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertThrows;

import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.time.*;
import java.util.*;
import java.util.concurrent.atomic.LongAdder;
import java.util.zip.*;

class Uses {
    byte[] badGzipReadInsideTry(byte[] data) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
            gzip.write(data);
            gzip.flush();
            return bytes.toByteArray();
        }
    }

    byte[] badInnerStreamFlushed(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Writer w = new OutputStreamWriter(bytes, UTF_8);
        w.write(text);
        bytes.flush();
        return bytes.toByteArray();
    }

    String badWrittenAfterFlush(String head, String body) throws IOException {
        StringWriter text = new StringWriter();
        BufferedWriter w = new BufferedWriter(text);
        w.write(head);
        w.flush();
        w.write(body);
        return text.toString();
    }

    BigDecimal badSumDiscarded(List<BigDecimal> prices) {
        BigDecimal total = BigDecimal.ZERO;
        for (BigDecimal price : prices) {
            total.add(price);
        }
        return total;
    }

    Instant badDeadlineDiscarded(long seconds) {
        var deadline = Instant.now();
        deadline.plusSeconds(seconds);
        return deadline;
    }

    String badReplaceChainDiscarded(String html) {
        if (html.contains("<")) {
            html.replace("&", "&amp;").replace("<", "&lt;");
        }
        return html;
    }

    byte[] badShortRead(InputStream in, int length) throws IOException {
        byte[] body = new byte[length];
        in.read(body, 0, length);
        return body;
    }

    void badRenameUnchecked(File temporary, File target) {
        temporary.renameTo(target);
        System.out.println("saved " + target);
    }

    void badExceptionNotThrown(int size) {
        if (size < 0) {
            new IllegalArgumentException("negative size: " + size);
        }
    }

    int badParseCatchesWrongException(BufferedReader console) {
        try {
            String answer = console.readLine();
            return answer == null ? 0 : Integer.parseInt(answer.trim());
        } catch (IOException e) {
            return 0;
        }
    }

    int badParseOptionalVariable() {
        return Integer.parseInt(System.getenv("APP_WORKERS"));
    }

    String badDecodedWithDefault(Path p) throws IOException {
        return new String(Files.readAllBytes(p));
    }

    String badEncodedWithDefault(String user, String password) {
        return Base64.getEncoder().encodeToString((user + ":" + password).getBytes());
    }

    String badReaderWithDefault(Path p) throws IOException {
        try (BufferedReader r = new BufferedReader(new InputStreamReader(Files.newInputStream(p)))) {
            return r.readLine();
        }
    }

    byte[] okReadAfterTryBlock(Serializable value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }

    byte[] okGzipFinished(byte[] data) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
            gzip.write(data);
            gzip.finish();
            return bytes.toByteArray();
        }
    }

    String okPrintWriterHasNoBuffer(Throwable t) {
        StringWriter text = new StringWriter();
        PrintWriter w = new PrintWriter(text);
        w.println("failed");
        t.printStackTrace(w);
        return text.toString();
    }

    byte[] okOutermostFlushed(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Writer encoder = new OutputStreamWriter(bytes, UTF_8);
        BufferedWriter w = new BufferedWriter(encoder);
        w.write(text);
        w.flush();
        return bytes.toByteArray();
    }

    void okMutatorsWithFamiliarNames(StringBuilder b, Calendar day, LongAdder total, Map<String, String> map) {
        b.replace(0, 0, "> ");
        day.add(Calendar.DATE, 1);
        total.add(1);
        map.replace("state", "done");
    }

    boolean okParsedOnlyToValidate(String s) {
        try {
            new BigDecimal(s);
            Long.parseLong(s);
            return true;
        } catch (NumberFormatException e) {
            return false;
        }
    }

    void okResultUnusedInAssertThrows() {
        assertThrows(ArithmeticException.class, () -> {
            BigDecimal.ONE.divide(BigDecimal.ZERO);
        });
    }

    String okResultOfSwitchArm(String s, int mode) {
        return switch (mode) {
            case 0 -> s.trim();
            case 1 -> s.toUpperCase(Locale.ROOT);
            default -> s;
        };
    }

    void okOrElseThrowAsCheck(Optional<String> user) {
        user.orElseThrow(() -> new IllegalStateException("not signed in"));
    }

    int okDigitsMatchedFirst(String s) {
        return s.matches("[0-9]{1,5}") ? Integer.parseInt(s) : -1;
    }

    long okSuperclassCaught(String s) {
        try {
            return Long.parseLong(s);
        } catch (IllegalArgumentException | NullPointerException e) {
            return 0;
        }
    }

    Integer okValueOfNumber(List<String> names) {
        int size = names.size();
        return Integer.valueOf(size + 1);
    }

    String okStringFromChars(Reader r) throws IOException {
        char[] buffer = new char[256];
        int n = r.read(buffer);
        return n < 0 ? "" : new String(buffer, 0, n);
    }

    byte[] okGetBytesOfOtherType(Packet packet) {
        return packet.getBytes();
    }

    String okCharsetByName(ByteArrayOutputStream bytes, byte[] tail) throws IOException {
        return bytes.toString("UTF-8") + new String(tail, 0, tail.length, "ISO-8859-1");
    }

    interface Packet {
        byte[] getBytes();
    }
}
