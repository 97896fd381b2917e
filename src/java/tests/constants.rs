//! Literals, folding, and what a field's initialiser tells.

use super::render::name;
use super::{Files, statements, test_method};

#[track_caller]
fn check(expression: &str, expected: &str) {
    assert_eq!(statements(&format!("var x = {expression};")).code, format!("let x = {expected}"));
}

#[test]
fn literals() {
    let cases = [
        ("0xFFFF_FFFF", "-1"),
        ("0xFFFF_FFFFL", "4294967295"),
        ("017 + 0b11", "18"),
        ("-2147483648", "-2147483648"),
        ("1e3", "1000.0"),
        (".5f", "0.5"),
        ("09d", "9.0"),
        ("0x1.8p1", "3.0"),
        ("0x1e+2", "32"),
        (r"'\''", "39"),
        (r"'\ud800'", "55296"),
        (r#""a\tb\101\\u0041\s""#, r#""a\tbA\\u0041 ""#),
        ("\"\"\"\n    a \"b\"  \n      c\\\n    d\n    \"\"\"", r#""a \"b\"\n  cd\n""#),
        ("int[].class", "int[].class"),
    ];
    cases.iter().for_each(|(literal, value)| check(literal, value));
}

#[test]
fn folding_follows_javas_widths() {
    let cases = [
        ("Integer.MAX_VALUE + 1", "-2147483648"),
        ("Integer.MAX_VALUE + 1L", "2147483648"),
        ("1 << 33", "2"),
        ("-1 >>> 28", "15"),
        ("(byte) 200", "-56"),
        ("(int) 1e20", "2147483647"),
        ("7 / 2 + 7 / 2.0", "6.5"),
        ("1 + 2 + \"a\" + 'b' + 1.5 + true", "\"3ab1.5true\""),
        ("1 < 2 && !false ? 'a' : 0", "97"),
        ("1 / 0", "(1 / 0)"),
        ("java.util.jar.JarFile.MANIFEST_NAME", "\"META-INF/MANIFEST.MF\""),
        ("Double.MAX_VALUE > Math.PI", "true"),
        ("TimeUnit.SECONDS", "java.util.concurrent.TimeUnit:SECONDS"),
    ];
    cases.iter().for_each(|(expression, value)| check(expression, value));
}

#[test]
fn final_fields_fold_across_files() {
    let user = "package p; import static q.Keys.*;
        class User { final long bits = SIZE * 8; static int open = 1; static final int A = User.B, B = A;
            void test(User other) { use(ALGORITHM + \"/ECB\", bits, open, A, other.bits); } }";
    let keys = "package q; public interface Keys { String ALGORITHM = Base.PREFIX + \"ES\"; int SIZE = (short) 16; }";
    let base = "package q; class Base { static final char PREFIX = 65; }";
    let method = Files(&[("p/User.java", user), ("q/Keys.java", keys), ("q/Base.java", base)]).test();
    assert_eq!(method.code, "this.use(\"AES/ECB\", 128, p.User:open, p.User:A, other.bits)");
}

#[test]
fn a_final_field_that_renames_a_static_one_reads_as_that_one() {
    let method = test_method(
        "import a.Lib; enum Mode { FAST } static Mode current;
         static final Mode USUAL = Mode.FAST, AGAIN = USUAL, FIRST = current; final int flag = Lib.FLAG;
         void test() { use(AGAIN, flag, FIRST); }",
    );
    assert_eq!(method.code, "this.use(Mode:FAST, a.Lib:FLAG, Sample:FIRST)");
}

#[test]
fn hard_coded_fields_are_final_and_made_of_literals() {
    let is_hard_coded = |field: &str| {
        let code =
            format!("import java.nio.charset.*; static final String KEY = \"k\"; {field}; void test() {{ use(x); }}");
        test_method(&code).fields[0].hard_coded
    };
    let yes = [
        "final byte[] x = {1, (byte) 0xff}",
        "static final byte x[] = new byte[] {-1}",
        "final byte[] x = \"key\".getBytes(StandardCharsets.UTF_8)",
        "final byte[] x = KEY.getBytes(Charset.forName(\"UTF-8\"))",
        "final char[] x = (KEY + 1).toCharArray()",
    ];
    let no = [
        "byte[] x = {1}",
        "final byte[] x = new byte[16]",
        "final byte[] x = {}",
        "final String x = System.getenv(\"KEY\")",
        "final String x = KEY.concat(System.getenv(\"KEY\"))",
        "final String x = null",
    ];
    yes.iter().for_each(|field| assert!(is_hard_coded(field), "{field}"));
    no.iter().for_each(|field| assert!(!is_hard_coded(field), "{field}"));
}

#[test]
fn a_field_knows_the_class_that_it_is_created_as() {
    let method = test_method(
        "import java.util.*;
         Map<String, Long> a = new HashMap<String, Long>(), b = new TreeMap<>() {}, c = new TreeMap<>().reversed();
         void test() { use(a, b, c); }",
    );
    let created: Vec<&str> = method.fields.iter().map(|field| name(&field.created_as)).collect();
    assert_eq!(created, ["java.util.HashMap", "java.util.TreeMap", "?"]);
}
