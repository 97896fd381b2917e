import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

class Lambdas {
    void expression(List<String> l, StringBuilder b) { l.forEach(s -> b.append(s.trim())); }

    Runnable block(Optional<String> o) {
        return () -> { if (o.isPresent()) o.get(); };
    }

    long references(List<String> l) { return l.stream().map(String::trim).filter(l::contains).count(); }

    Supplier<List<String>> constructorReference() { return ArrayList::new; }
}
