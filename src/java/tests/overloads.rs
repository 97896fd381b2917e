//! The choice among methods of one name.

use super::{statements, test_method};

#[test]
fn widening_comes_before_boxing_and_boxing_before_varargs() {
    let method = test_method(
        "void f(long a) {} void f(Integer a) {} void f(Object a) {} void f(int... a) {}
         void test(Integer boxed, Short other) { f(1); f(boxed); f(other); f(1.0); f(); f(1, 2); }",
    );
    assert_eq!(method.overloads(), "f(long) f(Integer) f(Object) f(Object) f(int[]) f(int[])");
}

#[test]
fn the_most_specific_wins() {
    let method = statements(
        "List<Integer> l; l.remove(1); l.remove((Integer) 1); new StringBuilder('c').append(\"s\").append(l);",
    );
    assert_eq!(method.overloads(), "remove(int) remove(Object) <init>(int) append(String) append(Object)");
}

#[test]
fn an_unknown_argument_leaves_only_what_the_overloads_share() {
    let method = statements("var a = String.valueOf(missing); var b = Math.abs(missing); \"\".substring(missing);");
    assert_eq!(method.overloads(), "valueOf(?) abs(?) substring(int)");
    assert_eq!(method.owners(), "java.lang.String.valueOf java.lang.Math.abs java.lang.String.substring");
    assert_eq!([method.type_of("a"), method.type_of("b")], ["java.lang.String", "?"]);
}

#[test]
fn a_lambda_chooses_by_its_shape_and_its_result() {
    let overload = |lambda: &str| {
        let overloads = statements(&format!("ExecutorService pool; String s; pool.submit({lambda});")).overloads();
        overloads.rsplit(' ').next().map(str::to_owned).unwrap()
    };
    assert_eq!(overload("() -> {}"), "submit(Runnable)");
    assert_eq!(overload("() -> s.notify()"), "submit(Runnable)");
    assert_eq!(overload("s::notify"), "submit(Runnable)");
    assert_eq!(overload("() -> s.trim()"), "submit(Callable)");
    assert_eq!(overload("() -> { return missing; }"), "submit(Callable)");
}

#[test]
fn a_private_method_of_another_file_is_no_candidate() {
    let files = [
        ("A.java", "class A { void test(B b) { b.f(\"\"); } }"),
        ("B.java", "class B { private void f(String s) {} void f(Object o) {} }"),
    ];
    assert_eq!(super::Files(&files).test().overloads(), "f(Object)");
}
