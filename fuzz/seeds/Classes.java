package p;

import a.b.*;
import static java.lang.Math.*;

class Classes<T extends Number & Comparable<T>> extends Base {
    enum E { A(max(1, 2)) { void g() {} }; E(int... n) {} }
    record R<U>(U u, E e) { R { u.hashCode(); } }
    interface I { default void g() {} }
    static { Foo.BAR.baz(); }

    Classes(T t) {
        super(t);
        class L implements I { public void g() { I.super.g(); t.intValue(); } }
        new Thread() { L l = new L(); @Override public void run() { Classes.this.h(l); } };
    }

    @SuppressWarnings("x")
    int h(Object o) {
        return switch (o) { case R(String s, var e) when e == E.A -> s.length(); case null, default -> { yield 0; } };
    }
}
