//! The IR of each construct of the language.

use super::render::Rendering;
use super::{Files, lower, statements, test_method};

#[track_caller]
fn check(body: &str, expected: &str) {
    let code =
        test_method(&format!("void test(int a, int b, boolean c, Object o, int[] v, String s) {{ {body} }}")).code;
    assert_eq!(code, expected);
}

#[test]
fn declarations_and_arrays() {
    check("int x, y[] = {1, a}; var z = new long[a][];", "let x; let y = new int[](){1, a}; let z = new long[][](a){}");
    check("v[a] = v.length;", "v[a] = v.length");
    check("o = new String[][] {{s}, {}};", "o = new String[][](){new String[](){s}, new String[](){}}");
}

#[test]
fn operators_of_one_precedence_form_a_chain() {
    check("a = a + b - a * (b);", "a = (a Add b Subtract (a * b))");
    check("c = o != null && a >>> 1 >= b || !c;", "c = (((o NotEqual null) And ((a >>> 1) GreaterOrEqual b)) Or !c)");
    check("a = c ? -a : ~b;", "a = cond(c, -a, -b)");
    check("s = (String) o;", "s = (String) o");
}

#[test]
fn compound_assignments_are_spelt_out() {
    check("a >>>= b; --a; b++; v[a] |= 1;", "a = (a >>> b); a = (a Subtract 1); b++; v[a] = (v[a] BitOr 1)");
    check("v[a++] += 2;", "v[a++] = (?? Add 2)");
}

#[test]
fn else_if_is_flat() {
    check("if (c) a++; else if (a < b) { b++; } else return;", "if c {a++} if (a Less b) {b++} else {return}");
    check("if (c); else;", "if c {} else {}");
}

#[test]
fn loops_take_their_labels() {
    check("x: for (int i = 0; c; i++, a--) continue x;", "{let i = 0; while@x c {continue@x} then {i++; a--}}");
    check("do a++; while (c); for (;;) break;", "do c {a++} then {}; {while {break} then {}}");
    check("x: for (var e : v) break x; y: { break y; }", "for@x e in v {break@x}; y: {break@y}");
}

#[test]
fn switches() {
    check("switch (a) { case 1: case 2: b++; default: break; }", "switch a [1, 2] {b++} [default] {break}");
    check("switch (a) { case 1, 2 -> b++; default -> { return; } }", "switch a [1, 2] {b++; break} [default] {return}");
    check(
        "a = switch (s) { case \"x\" -> 1; case null, default -> { yield b; } };",
        "a = switch s [\"x\"] {yield 1} [null, default] {yield b}",
    );
    check("switch (a) { case 1: int x; case 2: x = 1; }", "switch a [1] {let x} [2] {x = 1}");
}

#[test]
fn enum_labels_are_field_reads_even_of_unknown_enums() {
    let code = test_method("import a.Mode; void test(Mode mode, Thread.State state) { switch (mode) { case ON: } switch (state) { case NEW: } }").code;
    assert_eq!(code, "switch mode [a.Mode:ON] {}; switch state [java.lang.Thread.State:NEW] {}");
}

#[test]
fn patterns() {
    let method = test_method(
        "record Pair<A>(A left, Object right) {}
         void test(Pair<String> p, Object o) {
             if (p instanceof Pair<String>(var l, Pair(Integer i, _))) l.trim();
             switch (o) { case String s when s.isEmpty() -> {} case Integer _, Long _ -> {} default -> {} }
         }",
    );
    let expected = "if p is Pair(l, i) {l.trim()} else {}; switch o [String s when s.isEmpty()] {break} [Integer, Long] {break} [default] {break}";
    assert_eq!(method.code, expected);
    assert_eq!(method.type_of("l"), "java.lang.String");
}

#[test]
fn a_pattern_variable_is_in_scope_only_where_it_is_bound() {
    let code = |body| test_method(&format!("int s; void test(Object o) {{ {body} }}")).code;
    assert_eq!(
        code("if (o instanceof String s) o = s; else o = s; o = s;"),
        "if o is String s {o = s} else {o = this.s}; o = this.s"
    );
    assert_eq!(code("if (!(o instanceof String s)) return; o = s;"), "if !o is String s {return} else {}; o = s");
}

#[test]
fn try_forms() {
    let method = statements(
        "Reader r = null;
         try (r; var w = new StringWriter()) { throw new Error(); }
         catch (EOFException | FileNotFoundException e) { assert e != null : e; } finally { synchronized (r) {} }",
    );
    let expected = "let r = null; try (=r) (w=new StringWriter()) {throw new Error()} \
                    catch EOFException|FileNotFoundException e {assert (e NotEqual null)} finally {synchronized r {}}";
    assert_eq!(method.code, expected);
    assert_eq!(method.type_of("e"), "java.io.IOException");
}

#[test]
fn a_lambda_returns_its_expression_unless_its_target_is_void() {
    let code =
        statements("Predicate<List<String>> p = l -> l.add(null); Consumer<List<String>> c = (var l) -> l.add(null);")
            .code;
    assert_eq!(code, "let p = |l| {return l.add(null)}; let c = |l| {l.add(null)}");
}

#[test]
fn method_references_become_lambdas() {
    let code = |declaration: &str| statements(declaration).code.replace("let f = ", "");
    assert_eq!(code("Function<String, String> f = String::trim;"), "|$0| {return $0.trim()}");
    assert_eq!(
        code("Function<String, Integer> f = Integer::parseInt;"),
        "|$0| {return java.lang.Integer:parseInt($0)}"
    );
    assert_eq!(code("Consumer<String> f = System.out::println;"), "|$0| {java.lang.System:out.println($0)}");
    assert_eq!(code("Supplier<List<String>> f = ArrayList::new;"), "|| {return new ArrayList()}");
    assert_eq!(code("IntFunction<int[]> f = int[]::new;"), "|$0| {return new int[]($0){}}");
    assert_eq!(code("Supplier<String> f = super::toString;"), "|| {return super.toString()}");
    assert_eq!(code("String s; Supplier<String> f = s::trim;"), "let s; || {return s.trim()}");
}

#[test]
fn a_static_call_through_a_value_keeps_the_calls_in_that_value() {
    assert_eq!(statements("Thread t; t.sleep(1);").code, "let t; java.lang.Thread:sleep(1)");
    assert_eq!(
        statements("Thread.currentThread().sleep(1);").code,
        "(java.lang.Thread:currentThread() , java.lang.Thread:sleep(1))"
    );
}

#[test]
fn constructors_and_initialisers() {
    let code = "class A extends Thread {
        static Object lock = new Object(); int[] ids = {next()}; static { lock = null; }
        A() { this(1); }
        A(int n) { n++; super(\"x\"); super.run(); }
        enum E { X(next()) { void body() { name(); } }; E(int n) {} }
        record R(int size) { R { size++; } }
        static int next() { return 0; }
    }";
    let all = Files(&[("A.java", code)]).open(|unit| {
        let heads = unit.file.methods().iter().enumerate();
        heads
            .map(|(index, head)| format!("{} {}", head.label(), Rendering::of(&unit.lower(index).unwrap()).code))
            .collect::<Vec<_>>()
    });
    let expected = [
        "A.<clinit>() A:lock = new Object()",
        "A.<init>() this.ids = new int[](){A:next()}",
        "A.<clinit>() A:lock = null",
        "A.A() delegate A(1)",
        "A.A(int) n++; delegate Thread(\"x\"); super.run()",
        "E.<clinit>() A.E:X = new E(A:next())",
        "E.body() this.name()",
        "E.E(int) ",
        "R.R(int) size++",
        "A.next() return 0",
    ];
    assert_eq!(all, expected);
}

#[test]
fn inner_classes_capture_typed_variables() {
    let code = "import java.util.*; void test(List<String> names, int unused) {
        final int limit = 2 * 4;
        names.forEach(name -> new TimerTask() {
            int length = name.length(); { names.clear(); }
            public void run() { name.substring(limit, length); }
        });
        class Local { void first() { names.get(0).trim(); } }
        new Local().first();
    }";
    Files(&[("Sample.java", code)]).open(|unit| {
        let expected = "let limit = 8; names.forEach(|name| {new TimerTask() captures(names, limit, name) \
                        {this.length = name.length(); {names.clear()}}}); new Local() captures(names) {}.first()";
        assert_eq!(Rendering::of(&lower(unit, "test")).code, expected);
    });
    Files(&[("Sample.java", code)]).open(|unit| {
        let run = lower(unit, "run");
        assert!(run.owner.is("java.util.TimerTask") && run.parameters.is_empty());
        assert_eq!(Rendering::of(&run).code, "name.substring(8, this.length)");
        assert_eq!(Rendering::of(&run).type_of("name"), "java.lang.String");
        assert_eq!(Rendering::of(&lower(unit, "first")).owners(), "java.util.List.get java.lang.String.trim");
    });
}

#[test]
fn qualified_this_super_and_new() {
    let method = test_method(
        "interface I { default void f() {} }
         class A { int x; class B {} class C implements I { void test(A a) { A.this.x++; I.super.f(); A.super.hashCode(); a.new B(); } } }",
    );
    assert_eq!(method.code, "this.x++; super.f(); super.hashCode(); new B()");
    assert_eq!(method.owners(), "I.f java.lang.Object.hashCode A.B.<init>");
}
