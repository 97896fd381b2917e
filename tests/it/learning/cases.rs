//! Each folder of tests/cases/learn holds a fix, and uses that its rule must flag (`bad*`) and must not (`ok*`).

use std::collections::BTreeSet;
use std::fs;

use super::{cases, commit_fix, flagged, names, project, rules_in, write_class};

#[test]
fn the_rule_of_each_fix_flags_exactly_the_bad_uses() {
    let repository = project();
    let (mut wrong, mut count) = (Vec::new(), 0);
    for case in fs::read_dir(cases().join("learn")).unwrap().map(Result::unwrap) {
        let name = case.file_name().into_string().unwrap();
        let read = |file: &str| fs::read_to_string(case.path().join(file)).unwrap();
        let _ = fs::remove_file(repository.path("src/app/Uses.java"));
        for version in ["Before.java", "After.java"] {
            repository.write("src/app/Client.java", read(version)).commit(version);
        }
        let folder = format!("learnt/{name}");
        repository.fixonce(&["learn", "HEAD", "--out", &folder]).exits(0).says("proposed");
        let uses = read("Uses.java");
        repository.write("src/app/Uses.java", &uses);
        let words = uses.split(|letter: char| !letter.is_alphanumeric());
        let bad: BTreeSet<String> =
            words.filter(|word| word.starts_with("bad")).map(|word| format!("Uses.{word}")).collect();
        let found = flagged(&repository, &folder, "src/app/Uses.java");
        wrong.extend(bad.symmetric_difference(&found).map(|method| format!("{name}: {method}")));
        count += bad.len();
    }
    assert_eq!(wrong, Vec::<String>::new());
    assert!(count > 100, "only {count} bad uses were tried");
}

#[test]
fn an_override_must_call_super_in_any_subclass() {
    let repository = project();
    let screen =
        |body: &str| format!("static class Home extends Screen {{ @Override protected void onHide() {{ {body} }} }}");
    commit_fix(&repository, &screen("new Device().beep();"), &screen("new Device().beep(); super.onHide();"), "Fix");
    repository
        .fixonce(&["learn", "HEAD", "--out", "learnt"])
        .says("An override of Screen.onHide() does not call super");
    write_class(
        &repository,
        "Uses",
        "class Never extends Dialog { protected void onHide() { } }
         class Sometimes extends Screen { boolean shown; protected void onHide() { if (shown) { super.onHide(); } } }
         class First extends Screen { protected void onHide() { super.onHide(); new Device().beep(); } }
         class Finally extends Screen { protected void onHide() { try { new Device().beep(); } finally { super.onHide(); } } }
         class OtherMethod extends Screen { protected void onShow(String reason) { } }
         class Unrelated { void onHide() { } }",
    );
    assert_eq!(flagged(&repository, "learnt", "src/app/Uses.java"), names(["Never.onHide", "Sometimes.onHide"]));
}

#[test]
fn under_a_library_class_an_override_needs_no_annotation() {
    let repository = project();
    let plugin = |body: &str| format!("class Own extends lib.Plugin {{ @Override public void stop() {{ {body} }} }}");
    commit_fix(&repository, &plugin("new Device().beep();"), &plugin("new Device().beep(); super.stop();"), "Fix");
    repository.fixonce(&["learn", "HEAD", "--out", "learnt"]).exits(0);
    write_class(
        &repository,
        "Uses",
        "class Bare extends lib.Plugin { public void stop() { } }
         class Overload extends lib.Plugin { public void stop(String reason) { } }",
    );
    assert_eq!(flagged(&repository, "learnt", "src/app/Uses.java"), names(["Bare.stop"]));
}

#[test]
fn a_commit_gives_one_rule_for_each_independent_fix_however_often_it_is_made() {
    let repository = project();
    let lookups = |call: &str| {
        (0..4).map(|n| format!("void use{n}(Store s) {{ Row r = s.lookup(\"k{n}\"); {call} }}\n")).collect::<String>()
    };
    let before = lookups("r.id();") + super::UNCHECKED;
    commit_fix(&repository, &before, &(lookups("if (r != null) { r.id(); }") + super::CHECKED), "Fix");
    repository.fixonce(&["learn", "HEAD", "--out", "learnt"]).exits(0);
    let rules = rules_in(&repository, "learnt");
    assert_eq!(rules.len(), 2);
    assert!(rules.iter().all(|rule| rule.matches("[[fix]]").count() == 1));
}
