import java.util.*;
import java.util.stream.*;

Map<Integer, List<String>> f(List<? extends String> names) {
    names.sort(Comparator.comparing(String::length));
    Runnable r = (Runnable) () -> { names.forEach(System.out::println); };
    Optional.of(new ArrayList<>(names)).map(l -> l.toArray(String[]::new)).orElseThrow(Error::new);
    return names.stream().map((String n) -> n + "é\u0041").collect(Collectors.groupingBy(n -> n.length()));
}
