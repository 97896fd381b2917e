package app;

import static com.google.common.base.Preconditions.checkState;
import static org.junit.Assert.assertTrue;

import java.io.*;
import java.net.URL;
import java.util.*;
import java.util.function.*;
import java.util.regex.*;
import java.util.stream.*;

class Uses {
    private static final Pattern PAIR = Pattern.compile("(\\w+)=(\\w+)");
    private Optional<String> owner = Optional.empty();

    void badInnerLoopAdvancesOuter(List<String> rows, List<String> columns, Consumer<String> out) {
        for (Iterator<String> i = rows.iterator(); i.hasNext(); ) {
            String row = i.next();
            for (Iterator<String> j = columns.iterator(); j.hasNext(); ) {
                out.accept(row + i.next());
            }
        }
    }

    void badNextInTestAndBody(Iterator<String> it, List<String> out) {
        while (it.hasNext()) {
            if (!it.next().isEmpty()) {
                out.add(it.next());
            }
        }
    }

    String badFirstOfFiltered(Set<String> names) {
        if (names.isEmpty()) {
            return "";
        }
        Set<String> left = new HashSet<>(names);
        left.removeIf(n -> n.startsWith("_"));
        return left.iterator().next();
    }

    void badRemoveBeforeNext(List<String> names) {
        Iterator<String> it = names.iterator();
        while (it.hasNext()) {
            it.remove();
        }
    }

    URL badFirstResource(ClassLoader loader, String name) throws IOException {
        Enumeration<URL> found = loader.getResources(name);
        return found.nextElement();
    }

    String badOtherOptionalTested(Optional<String> first, Optional<String> last) {
        if (first.isPresent() || last.isPresent()) {
            return first.get() + last.get();
        }
        return "";
    }

    String badAbsenceOnlyLogged(List<String> names) {
        Optional<String> hit = names.stream().filter(n -> n.endsWith(".xml")).findAny();
        if (!hit.isPresent()) {
            System.err.println("no descriptor");
        }
        return hit.get();
    }

    String badOptionalComparedToNull(Map<String, String> map, String key) {
        Optional<String> value = Optional.ofNullable(map.get(key));
        return value != null ? value.get() : "";
    }

    String badFilteredAfterTest(Optional<String> name) {
        if (name.isPresent()) {
            return name.filter(n -> n.length() > 3).get();
        }
        return "";
    }

    double badAverageOfNothing(List<String> words) {
        return words.stream().filter(w -> w.startsWith("a")).mapToInt(String::length).average().getAsDouble();
    }

    List<String> badGetInsideLambda(List<Optional<String>> all) {
        return all.stream().filter(Objects::nonNull).map(o -> o.get()).collect(Collectors.toList());
    }

    String badFreshMatcherAfterTest(String line) {
        if (PAIR.matcher(line).matches()) {
            return PAIR.matcher(line).group(1);
        }
        return "";
    }

    String badGroupCountAsGuard(String line) {
        Matcher m = PAIR.matcher(line);
        return m.groupCount() >= 2 ? m.group(2) : "";
    }

    String badEndAfterLoop(String text, List<String> keys) {
        Matcher m = PAIR.matcher(text);
        while (m.find()) {
            keys.add(m.group(1));
        }
        return text.substring(m.end());
    }

    String badResetAfterMatch(String first, String second) {
        Matcher m = PAIR.matcher(first);
        if (!m.matches()) {
            return "";
        }
        m.reset(second);
        return m.group(1);
    }

    String badSlurpEmptyStream(InputStream in) {
        try (Scanner s = new Scanner(in, "UTF-8").useDelimiter("\\A")) {
            return s.next();
        }
    }

    void badTwoTokensOneTest(String line, Map<String, String> out) {
        StringTokenizer st = new StringTokenizer(line, "=;");
        while (st.hasMoreTokens()) {
            String key = st.nextToken();
            out.put(key, st.nextToken());
        }
    }

    String okCheckState(Iterator<String> it) {
        checkState(it.hasNext(), "no input");
        return it.next();
    }

    String okAssertTrueFind(String line) {
        Matcher m = PAIR.matcher(line);
        assertTrue("no pair in " + line, m.find());
        return m.group(2);
    }

    String okAssertStatement() {
        assert owner.isPresent() : "owner is set before start";
        return this.owner.get();
    }

    String okOwnPrecondition(Optional<String> name) {
        demand(name.isPresent(), "name");
        return name.get();
    }

    String okHelperAlwaysThrows(String line) {
        Matcher m = PAIR.matcher(line);
        if (!m.matches()) {
            reject(line);
        }
        return m.group(1);
    }

    String okFlagInConjunction(Optional<String> name, boolean verbose) {
        boolean show = verbose && name.isPresent();
        StringBuilder b = new StringBuilder("user");
        if (show) {
            b.append(name.get());
        }
        return b.toString();
    }

    void okGuardedDoWhile(Iterator<String> it, Consumer<String> out) {
        if (!it.hasNext()) {
            return;
        }
        do {
            out.accept(it.next());
        } while (it.hasNext());
    }

    String okExactlyOneValue(Map<String, String> map) {
        return map.size() == 1 ? map.values().iterator().next() : "";
    }

    String okSwitchOnSize(Collection<String> names) {
        switch (names.size()) {
            case 0:
                return "nobody";
            case 1:
                return names.iterator().next();
            default:
                return "several";
        }
    }

    String okJustAdded(Set<String> names, String fallback) {
        SortedSet<String> sorted = new TreeSet<>(names);
        sorted.add(fallback);
        return sorted.iterator().next();
    }

    boolean okLockstepOfEqualSizes(List<String> a, List<String> b) {
        if (a.size() != b.size()) {
            return false;
        }
        Iterator<String> other = b.iterator();
        for (String s : a) {
            if (!Objects.equals(s, other.next())) {
                return false;
            }
        }
        return true;
    }

    Iterator<String> okDelegatingIterator(Enumeration<String> source) {
        return new Iterator<String>() {
            @Override
            public boolean hasNext() {
                return source.hasMoreElements();
            }

            @Override
            public String next() {
                return source.nextElement();
            }
        };
    }

    List<String> okFilteredThenGet(List<Optional<String>> all) {
        return all.stream().filter(Optional::isPresent).map(o -> o.get()).collect(Collectors.toList());
    }

    String okFilledWhenEmpty(Optional<String> name) {
        if (name.isEmpty()) {
            name = Optional.of("anonymous");
        }
        return name.get();
    }

    String okEitherPresent(Optional<String> a, Optional<String> b) {
        if (!a.isPresent() && !b.isPresent()) {
            return "";
        }
        return a.isPresent() ? a.get() : b.get();
    }

    String okMaxOfNonEmpty(List<String> names) {
        if (names.isEmpty()) {
            return "";
        }
        return names.stream().max(Comparator.naturalOrder()).get();
    }

    String okGetterTested() {
        return owner().isPresent() ? owner().get() : "";
    }

    String okMatcherAssignedInTest(Pattern other, String line) {
        Matcher m;
        if ((m = PAIR.matcher(line)).matches() || (m = other.matcher(line)).lookingAt()) {
            return m.group();
        }
        return "";
    }

    List<String> okMatchersFiltered(List<String> lines) {
        return lines.stream().map(PAIR::matcher).filter(Matcher::matches).map(m -> m.group(1))
                .collect(Collectors.toList());
    }

    String okReplaceCallback(String text) {
        return PAIR.matcher(text).replaceAll(m -> m.group(2) + "=" + m.group(1));
    }

    String okTokensCounted(String line) {
        StringTokenizer st = new StringTokenizer(line);
        if (st.countTokens() < 3) {
            throw new IllegalArgumentException(line);
        }
        return st.nextToken() + st.nextToken() + st.nextToken();
    }

    void okMoreElementsThenToken(String line, List<String> out) {
        for (StringTokenizer st = new StringTokenizer(line, ","); st.hasMoreElements(); ) {
            out.add(st.nextToken());
        }
    }

    int okScannerSkipsWords(Scanner s) {
        int sum = 0;
        while (s.hasNext()) {
            if (s.hasNextInt()) {
                sum += s.nextInt();
            } else {
                s.next();
            }
        }
        return sum;
    }

    String okMissingTokenCaught(String line) {
        StringTokenizer st = new StringTokenizer(line);
        try {
            return st.nextToken() + " " + st.nextToken();
        } catch (NoSuchElementException e) {
            return "";
        }
    }

    private Optional<String> owner() {
        return owner;
    }

    private static void demand(boolean condition, String what) {
        if (!condition) {
            throw new IllegalArgumentException(what);
        }
    }

    private static void reject(String line) {
        throw new IllegalArgumentException("cannot read " + line);
    }
}
