//! `learn --history`.

use super::{commit_fix, project, write_class};

#[test]
fn history_proposes_what_recurs_and_todays_code_obeys() {
    let repository = project();
    let each =
        |count, body: &str| (0..count).map(|n| format!("void use{n}(Store s) {{ {body} }}\n")).collect::<String>();
    write_class(&repository, "Careful", &each(3, "Row r = s.lookup(\"a\"); if (r != null) r.id();"));
    write_class(&repository, "Careless", &each(9, "s.load(\"a\").id();"));
    for (source, method, message) in
        [("lookup", "id", "Fix an NPE"), ("lookup", "text", "Handle a missing row"), ("load", "id", "Fix another NPE")]
    {
        let code = |guard: &str| format!("void get(Store s) {{\nRow r = s.{source}(\"a\");\n{guard} r.{method}();\n}}");
        commit_fix(&repository, &code(""), &code("if (r != null)"), message);
    }
    let report = repository.fixonce(&["learn", "--history", "--format", "json"]).exits(0).json();
    let rules = report["rules"].as_array().unwrap();
    assert_eq!(rules.iter().map(|rule| &rule["id"]).collect::<Vec<_>>(), ["store-lookup-may-be-null"]);
    assert!(rules[0]["summary"].as_str().unwrap().starts_with("2 commits fixed this"));
}

#[test]
fn a_history_without_fixes_proposes_nothing() {
    let repository = project();
    repository.commit("Start");
    repository.fixonce(&["learn", "--history"]).exits(0).says("no rule learnt from this history");
    assert!(!repository.path("rules").exists());
}
