package lib;

import java.util.List;
import java.util.function.Function;

/** Compiled, this is where fuzzing of class files and jars starts. */
public abstract class Library<T extends Comparable<T>> extends Thread implements Iterable<T> {
    public static final int LIMIT = 7;
    public static final double RATIO = 0.5;
    public static final String NAME = "library";
    protected T[] items;

    protected Library(long limit, CharSequence name) {}

    public abstract T take(int count) throws Exception;

    public abstract <R, X extends Exception> List<R> map(Function<? super T, ? extends R> mapper, Object... more) throws X;

    public abstract Library<T>.Inner first();

    public interface Task {
        void run();
    }

    public class Inner implements Task {
        public Inner(T item) {}

        @Override
        public void run() {}
    }
}
