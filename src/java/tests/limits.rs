//! Long code is analysed, and code past a limit is refused.

use super::{Files, lower, on_large_stack, statements};
use crate::java::SourceFile;
use crate::java::file::MAX_FILE_BYTES;
use crate::java::ir::{Expr, ExprKind, Stmt};

fn body_of(code: &str) -> Vec<Stmt> {
    Files(&[("A.java", &format!("void test(String s, int n) {{ {code} }}"))]).open(|unit| lower(unit, "test").body)
}

// These two run on the small stack of a test thread.
#[test]
fn a_long_concatenation_is_flat() {
    let body = body_of(&format!("return s{};", " + s".repeat(10_000)));
    assert!(
        matches!(&body[0], Stmt::Return(Some(Expr { kind: ExprKind::Chain(_, rest), .. }), _) if rest.len() == 10_000)
    );
}

#[test]
fn a_long_else_if_chain_is_flat() {
    let body = body_of(&format!("{} {{}}", "if (n == 1) s.trim(); else ".repeat(10_000)));
    assert!(matches!(&body[0], Stmt::If { arms, .. } if arms.len() == 10_000));
}

#[test]
fn a_long_fluent_chain_keeps_its_types() {
    on_large_stack(|| {
        let calls = statements(&format!("new StringBuilder(){};", ".append(1)".repeat(1000))).calls;
        assert_eq!(calls.iter().filter(|(callee, _)| callee.owner.is("java.lang.StringBuilder")).count(), 1001);
    });
}

#[test]
fn deep_brackets_skip_the_file() {
    let code = format!("class A {{\n int x = {}1{}; }}", "(".repeat(50_000), ")".repeat(50_000));
    let error = SourceFile::parse("A.java", code.as_bytes()).err().unwrap();
    assert_eq!((error.reason.as_str(), error.line), ("brackets nest more than 500 deep", Some(2)));
}

#[test]
fn other_deep_nesting_skips_the_method() {
    on_large_stack(|| {
        let nestings = [
            ("return ", "!", "x;"),
            ("", "if (x) ", ";"),
            ("", "x = ", "x;"),
            ("x", ".x", "++;"),
            ("return ", "x -> ", "x;"),
            ("", "x: ", ";"),
        ];
        for (before, repeated, after) in nestings {
            let code = format!("void deep() {{ {before}{}{after} }} void fine() {{}}", repeated.repeat(5000));
            Files(&[("A.java", &code)]).open(|unit| {
                assert_eq!(unit.lower(0).unwrap_err().reason, "code nests more than 2000 deep", "{repeated}");
                assert!(unit.lower(1).is_ok());
            });
        }
    });
}

#[test]
fn a_huge_file_is_refused() {
    let error = SourceFile::parse("A.java", &vec![b' '; MAX_FILE_BYTES + 1]).err().unwrap();
    assert_eq!(error.reason, "the file is larger than 16 MiB");
}

#[test]
fn doubling_constants_and_types_stay_small() {
    on_large_stack(|| {
        let doubled = |n: usize| {
            format!("static final String S{n} = S{0} + S{0}; class C{n}<T> extends C{0}<P<T, T>> {{}}", n - 1)
        };
        let members: String = (1..=60).map(doubled).collect();
        let code = format!(
            "class P<A, B> {{}} class C0<T> {{ T get() {{}} }} static final String S0 = \"x\"; {members} void test(C60<Long> c) {{ var x = c.get(); use(S60); }}"
        );
        let method = Files(&[("A.java", &code)]).test();
        assert_eq!((method.type_of("x"), method.code.as_str()), ("P", "let x = c.get(); this.use(A:S60)"));
    });
}
