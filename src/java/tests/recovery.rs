//! A syntax error costs only its method.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::render::Rendering;
use super::{Files, lower, parse, test_method};
use crate::java::{Libraries, NoSources, Project, SourceFile};

fn class_with(broken: &str) -> String {
    format!(
        "class A {{\n    void before() {{ text.trim(); }}\n    void broken() {{\n        {broken}\n    }}\n\n    \
         @Deprecated\n    void after() {{\n        text.trim();\n    }}\n    String text;\n}}\n"
    )
}

#[track_caller]
fn check_only_broken_is_lost(code: &str) {
    Files(&[("A.java", code)]).open(|unit| {
        assert_eq!(unit.file.text(), code);
        let states: Vec<_> =
            unit.file.methods().iter().map(|head| (head.name.as_str(), head.syntax_error.is_some())).collect();
        assert_eq!(states, [("before", false), ("broken", true), ("after", false)], "{code}");
        assert!(unit.lower(1).is_err());
        assert_eq!(Rendering::of(&lower(unit, "after")).owners(), "java.lang.String.trim");
    });
}

#[test]
fn errors_stay_in_their_method() {
    let errors = [
        "int x = ;",
        "call(a, b",
        "if (x) {",
        "if (x) { } }",
        "run(() -> { go(); );",
        "text = \"open {;",
        "text.",
        "try { a(); } catch",
        "a # b \\ c;",
        "a();\n<<<<<<< ours\n        if (b) {\n=======\n        if (c) {\n>>>>>>> theirs\n        }",
    ];
    errors.iter().for_each(|error| check_only_broken_is_lost(&class_with(error)));
    check_only_broken_is_lost(&class_with("a();").replacen("    }\n\n", "\n", 1));
    check_only_broken_is_lost(&class_with("a();").replace("broken()", "broken(int a,)"));
}

#[test]
fn an_error_names_its_line_and_changes_the_hash() {
    let (one, other) = (parse(&class_with("a();\n        int x = ;")), parse(&class_with("b();\n        int x = ;")));
    assert_eq!(one.methods()[1].syntax_error.as_ref().unwrap().line, Some(5));
    assert_ne!(one.methods()[1].token_hash, other.methods()[1].token_hash);
}

#[test]
fn an_error_in_an_anonymous_class_spares_the_method_around_it() {
    let file = parse("class A { void outer() { new B() { void bad() { int x = ; } void good() {} }; } }");
    assert_eq!(file.methods().iter().map(|head| head.syntax_error.is_some()).collect::<Vec<_>>(), [false, true, false]);
}

#[test]
fn errors_outside_methods_are_stray() {
    for code in ["class A {\n int x = ;\n void f() {} }", "class A { void f() {} }\nloose();"] {
        let file = parse(code);
        assert_eq!(file.stray_errors().iter().map(|error| error.line).collect::<Vec<_>>(), [Some(2)]);
        assert!(file.methods()[0].syntax_error.is_none());
    }
}

#[test]
fn the_name_of_an_initialiser_block_is_whole_characters() {
    let file = parse("class A { ¯static { a(); } }");
    let span = file.methods()[0].name_span;
    assert_eq!(file.text().get(span.start as usize..span.end as usize), Some("¯static"));
}

#[test]
fn old_code_may_use_newer_keywords_as_names() {
    let method = test_method(
        "import java.util.Enumeration; import org.old.enum.Kind;
         class A { void assert(boolean ok, String why) {}
             void test(Enumeration enum, Kind _, int record) { if (enum != null) { assert(enum.hasMoreElements(), \"\"); } _.f(); this.assert(true, null); } }",
    );
    assert_eq!(method.owners(), "java.util.Enumeration.hasMoreElements A.assert org.old.enum.Kind.f A.assert");
    assert_eq!(test_method("void test(int a) { assert (a < 1) : a; }").code, "assert (a Less 1)");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() })]

    #[test]
    fn whatever_stands_in_a_body_the_next_method_is_analysed(
        words in prop::collection::vec(prop::sample::select(&[
            "(", ")", "{", "}", "[", "<", ">", ";", ",", ".", "->", "::", "=", "\"", "'", "@", "?", ":", "x", "1",
            "if", "else", "new", "class", "switch", "case", "try", "int", "return",
        ][..]), 0..12)
    ) {
        let file = SourceFile::parse("A.java", class_with(&format!("a(); {}", words.join(" "))).as_bytes()).unwrap();
        let libraries = Libraries::default();
        let project = Project::new(&NoSources, &libraries);
        let unit = project.open(&file);
        (0..file.methods().len()).for_each(|index| drop(unit.lower(index)));
        prop_assert_eq!(Rendering::of(&lower(&unit, "after")).owners(), "java.lang.String.trim");
    }
}
