//! Imports, scopes, inheritance, and types that are out of sight.

use super::render::name;
use super::{Files, lower, test_method};
use crate::java::ir::Type;
use crate::java::is_jdk_type;

fn type_of_x(header: &str, ty: &str) -> String {
    test_method(&format!("{header} class C {{ void test({ty} x) {{}} }}")).type_of("x").to_owned()
}

#[test]
fn imports() {
    assert_eq!(type_of_x("import java.util.*; import java.awt.List;", "List<String>"), "java.awt.List");
    assert_eq!(type_of_x("import java.util.Map.*;", "Entry[]"), "java.util.Map.Entry[]");
    assert_eq!(type_of_x("import static java.util.Map.Entry;", "Entry"), "java.util.Map.Entry");
    assert_eq!(type_of_x("import module java.sql;", "Logger"), "java.util.logging.Logger");
    assert_eq!(type_of_x("", "java.util.HashMap.Entry<int[], ?>"), "java.util.Map.Entry");
    assert_eq!(test_method("void main() {} void test(Path x) {}").type_of("x"), "java.nio.file.Path");
}

#[test]
fn an_undeclared_type_is_placed_only_where_one_place_is_possible() {
    assert_eq!(type_of_x("package p; import java.util.*;", "Foo"), "p.Foo");
    assert_eq!(type_of_x("package p; import java.util.*; import a.*;", "Foo.Bar"), "a.Foo.Bar");
    assert_eq!(type_of_x("package p; import a.*; import b.*;", "Foo"), "?");
    assert_eq!(type_of_x("package p; import module a.b;", "Foo"), "?");
    assert_eq!(type_of_x("import a.*; import b.*;", "c.Foo"), "c.Foo");
    let files = [
        ("p/C.java", "package p; import a.*; class C { void test(Foo x) {} }"),
        ("p/Foo.java", "package p; class Foo {}"),
    ];
    assert_eq!(Files(&files).test().type_of("x"), "p.Foo");
}

#[test]
fn a_library_type_is_known_by_its_import() {
    let method = test_method(
        "import android.os.Build; import a.Foo; import static b.Assert.check; import static b.Limits.MAX;
         void test(Foo foo) { foo.open().close(); Foo.bar(Foo.CONST, Build.VERSION.SDK_INT); Foo.Inner.make(); Foo.ONE.run(); check(MAX); c.d.E.f(); }",
    );
    let expected = "foo.open().close(); a.Foo:bar(a.Foo:CONST, android.os.Build.VERSION:SDK_INT); a.Foo.Inner:make(); \
                    a.Foo:ONE.run(); b.Assert:check(b.Limits:MAX); c.d.E:f()";
    assert_eq!(method.code, expected);
    assert!(method.owners().starts_with("a.Foo.open ?.close "), "{}", method.owners());
}

#[test]
fn what_no_known_supertype_declares_belongs_to_the_nearest_unknown_one() {
    let owners = |body: &str| {
        let code = format!(
            "import a.*; class Base extends Activity {{ void own() {{}} }} class C extends Base {{ void test() {{ {body} }} }}"
        );
        test_method(&code).owners()
    };
    assert_eq!(
        owners("own(); finish(); super.stop(); own(1);"),
        "Base.own a.Activity.finish a.Activity.stop a.Activity.own"
    );
    assert_eq!(
        owners("toString().trim(); notify();"),
        "a.Activity.toString java.lang.String.trim java.lang.Object.notify"
    );
    assert_eq!(owners("inherited.Name.run(); LOG.info(); S.next();"), "?.run ?.info ?.next");
    assert_eq!(owners("new Runnable() { { finish(); } };"), "java.lang.Runnable.<init> a.Activity.finish");
    assert_eq!(owners("new Listener() { { finish(); } };"), "a.Listener.<init> ?.finish");
}

#[test]
fn bare_and_generated_methods_have_no_owner() {
    assert_eq!(test_method("void test() { work(); }").owners(), "?.work");
    assert_eq!(
        test_method("@Data class Bean { String name; void test() { getName().trim(); } }").owners(),
        "?.getName ?.trim"
    );
}

#[test]
fn a_value_of_unknown_type_is_still_an_object() {
    let owners = test_method("void test() { x.toString().trim(); x.notify(); x.notify(1); x.clone(); }").owners();
    assert_eq!(owners, "?.toString java.lang.String.trim java.lang.Object.notify ?.notify ?.clone");
}

#[test]
fn an_interface_wins_over_an_abstract_method_of_an_unrelated_class() {
    assert_eq!(test_method("void test(java.util.EnumSet<?> set) { set.size(); }").owners(), "java.util.Set.size");
}

#[test]
fn a_private_member_class_hides_what_it_would_inherit() {
    let code = "interface I { class N {} } class Base implements I { private class N {} }
        class Outer { class N {} class Heir extends Base { void test(N x) {} } }";
    assert_eq!(test_method(code).type_of("x"), "Outer.N");
}

#[test]
fn inner_scopes_hide_outer_ones() {
    let method = test_method(
        "class Base { protected Long a; private Long b; static class String {} void f() {} }
         class Outer { Byte a, b; void f() {} void g() {}
             class Inner extends Base { <Long extends Number> void test(String s, Long n) { var x = a; var y = b; f(); g(); } } }",
    );
    assert_eq!(
        ["s", "n", "x", "y"].map(|local| method.type_of(local)),
        ["Base.String", "java.lang.Number", "java.lang.Long", "java.lang.Byte"]
    );
    assert_eq!(method.owners(), "Base.f Outer.g");
}

#[test]
fn a_call_belongs_to_the_type_that_declares_it() {
    let method = test_method(
        "import java.util.*; enum E { A } record R(String name) {}
         void test(Stack<String> s, StringBuilder b, R r, int[] v) { s.size(); s.stream(); b.length(); E.values()[0].name(); r.name(); v.clone(); }",
    );
    let expected = "java.util.Vector.size java.util.Collection.stream java.lang.StringBuilder.length E.values java.lang.Enum.name R.name int[].clone";
    assert_eq!(method.owners(), expected);
}

#[test]
fn the_nearest_source_root_wins() {
    let user = "package p; class User { void test(Store store) { var x = store.get(); } }";
    let files = [
        ("b/src/test/java/p/User.java", user),
        ("a/src/main/java/p/Store.java", "package p; class Store { Long get() {} }"),
        ("b/src/test/java/q/Store.java", "package q; class Store { Byte get() {} }"),
        (
            "b/src/main/java/p/Store.java",
            "package p; import java.io.File; class Store { File get() { /* } */ \"}\"; } }",
        ),
    ];
    assert_eq!(Files(&files).test().type_of("x"), "java.io.File");
}

#[test]
fn sources_come_before_the_jdk() {
    let files = [
        (
            "java/lang/Object.java",
            "package java.lang; public class Object { void test(String s) { s.secret().test(\"\"); } }",
        ),
        ("java/lang/String.java", "package java.lang; public final class String { String secret() {} }"),
    ];
    assert_eq!(Files(&files).test().owners(), "java.lang.String.secret java.lang.Object.test");
}

#[test]
fn cyclic_declarations_end() {
    let code = "class A extends B.C {} class B extends A {} class D<T extends U, U extends T> extends D<U, T> { void test(A a, T t) { a.f(); t.g(); } }";
    assert_eq!(test_method(code).calls.len(), 2);
}

#[test]
fn methods_know_what_they_override_and_throw() {
    let code = "import java.io.*; import a.View;
        class A extends View implements Comparable<A> {
            public int compareTo(A other) throws IOException { return 0; } int compareTo(int n) { return 0; }
            @Override void draw() {} void test(Reader reader) { reader.read(); compareTo(1); } }";
    Files(&[("A.java", code)]).open(|unit| {
        let overrides = |query| lower(unit, query).overrides.map(|ty| name(&ty).to_owned());
        assert_eq!(overrides("compareTo(A)").as_deref(), Some("java.lang.Comparable"));
        assert_eq!(overrides("draw").as_deref(), Some("a.View"));
        assert_eq!((overrides("compareTo(int)"), overrides("test")), (None, None));
        assert_eq!(lower(unit, "compareTo(A)").throws, [Type::named("java.io.IOException")]);
    });
    let calls = test_method(code).calls;
    assert_eq!((&calls[0].0.throws, calls[0].0.in_file), (&vec![Type::named("java.io.IOException")], None));
    assert_eq!(calls[1].0.in_file, Some(1));
}

#[test]
fn questions_about_types() {
    Files(&[("A.java", "class A extends java.util.ArrayList<A> {} class B extends A implements x.Y {}")]).open(
        |unit| {
            let (a, b) = (Type::named("A"), Type::named("B"));
            assert!(
                unit.is_subtype(&b, "java.lang.Iterable") && unit.is_subtype(&b, "x.Y") && !unit.is_subtype(&a, "B")
            );
            assert!(!unit.is_subtype(&Type::UNKNOWN, "java.lang.Object"));
            assert!(unit.is_fully_known(&a) && !unit.is_fully_known(&b));
        },
    );
    assert!(is_jdk_type(&Type::named("java.util.Map.Entry")) && !is_jdk_type(&Type::named("javax.servlet.Servlet")));
}

#[test]
fn some_of_android_is_known_without_its_jar() {
    let code = "import android.app.Activity; import android.os.Build.VERSION_CODES;
        class C extends Activity { void test() {
            var level = VERSION_CODES.O; var resolver = getApplicationContext().getContentResolver(); var other = getTitle();
        } }";
    let method = test_method(code);
    assert!(method.code.contains("let level = 26"), "{}", method.code);
    assert_eq!([method.type_of("resolver"), method.type_of("other")], ["android.content.ContentResolver", "?"]);
    Files(&[("C.java", code)]).open(|unit| {
        let activity = Type::named("android.app.Activity");
        assert!(unit.is_subtype(&activity, "android.content.Context") && !unit.is_fully_known(&activity));
    });
}
