//! The command's options, formats and errors.

use serde_json::json;

use super::items;
use crate::support::Sandbox;

const TWO_METHODS: &str = "class A {\n  void f(String s) { if (s.isBlank()) s.trim(); }\n  void f(int n) {}\n}\n";

fn project(java: &str) -> Sandbox {
    let sandbox = Sandbox::folder();
    sandbox.write("A.java", java);
    sandbox
}

#[test]
fn one_method_is_drawn_in_each_format() {
    let sandbox = project(TWO_METHODS);
    let draw =
        |format| sandbox.fixonce(&["graph", "A.java", "--method", "f(String)", "--format", format]).exits(0).stdout;
    insta::assert_snapshot!("formats", ["dot", "mermaid", "json"].map(draw).join("\n"));
    sandbox.fixonce(&["graph", "A.java"]).exits(0).prints("digraph {").prints("A.f(String)").prints("A.f(int)");
}

#[test]
fn a_constant_stays_text() {
    let sandbox = project(r#"class A { void f() { "\"]\\N&lt;<b>`%%{x}%%|\n\033[2J".trim(); } }"#);
    let draw = |format| sandbox.fixonce(&["graph", "A.java", "--format", format]).exits(0).omits("\x1b");
    draw("dot").prints(r#"[label="\"\"]\\N&amp;lt;<b>`%%{x}%%|␊␛[2J\"", shape=ellipse]"#);
    draw("mermaid").prints(r##"(["#34;#34;#93;#92;N#38;lt#59;#60;b#62;#96;#37;#37;#123;x#125;#37;#37;#124;#9226;"##);
    assert_eq!(draw("json").json()["methods"][0]["nodes"][0]["label"], "\"\"]\\N&lt;<b>`%%{x}%%|\n\x1b[2J\"");
}

#[test]
fn a_long_constant_is_cut_short_in_pictures_only() {
    let long = "é".repeat(100);
    let sandbox = project(&format!(r#"class A {{ void f() {{ "{long}".trim(); }} }}"#));
    sandbox.fixonce(&["graph", "A.java"]).exits(0).prints("é…").omits(&long);
    sandbox.fixonce(&["graph", "A.java", "--format", "json"]).exits(0).prints(&long);
}

#[test]
fn types_come_from_the_projects_other_files_and_from_those_beside_a_file_outside_it() {
    let sandbox = project("class A { void f(B b) { b.text().trim(); } }");
    sandbox.write("B.java", "interface B { String text(); }");
    sandbox.fixonce(&["graph", "A.java"]).exits(0).prints("String.trim()");
    sandbox.at("elsewhere").fixonce(&["graph", "../A.java"]).exits(0).prints("String.trim()");
}

#[test]
fn a_syntax_error_costs_only_its_method() {
    let sandbox = project("class A {\n  void broken() { int x = ; }\n  void fine() { fine(); }\n}\n");
    let run =
        sandbox.fixonce(&["graph", "A.java", "--format", "json"]).exits(0).says("A.java:2: no graph of A.broken()");
    let report = run.json();
    assert_eq!(items(&report["methods"]).map(|method| &method["method"]).collect::<Vec<_>>(), [&json!("A.fine()")]);
    assert_eq!((&report["skipped"][0]["method"], &report["skipped"][0]["line"]), (&json!("A.broken()"), &json!(2)));
    sandbox.fixonce(&["graph", "A.java", "--method", "broken"]).exits(2).says("A.java gives no graph");
}

#[test]
fn what_is_missing_is_named() {
    let sandbox = project("class A { void sendAll(int n) {} }");
    sandbox.fixonce(&["graph", "B.java"]).exits(2).says("cannot read B.java");
    sandbox.fixonce(&["graph", "A.java", "--method", "sendAl"]).exits(2).says("did you mean `A.sendAll(int)`?");
    sandbox.fixonce(&["graph", "A.java", "--method", "zip"]).exits(2).says("leave out --method");
    sandbox.fixonce(&["graph", "A.java", "--classpath", "none.jar"]).exits(2).says("none.jar");
}
