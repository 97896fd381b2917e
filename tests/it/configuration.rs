//! `fixonce.toml`: which files are checked, at which levels, and what a mistake in it is told.

use crate::support::java::{LEAK, careless, gate_rule, leaky};
use crate::support::{NONE, Sandbox};

/// Each finding as `path level`, notes included.
fn levels(folder: &Sandbox) -> Vec<String> {
    let report = folder.report(&["--level", "note"]);
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    report["findings"].as_array().unwrap().iter().map(|it| text(&it["path"]) + " " + &text(&it["level"])).collect()
}

#[test]
fn include_and_exclude_choose_files_unless_one_is_asked_for() {
    let repo = Sandbox::repository();
    repo.commit("Start");
    for path in ["src/A.java", "src/gen/B.java", "src/gen/Kept.java", "src/CStub.java", "demo/D.java"] {
        repo.write(path, leaky("A"));
    }
    repo.write("fixonce.toml", "include = ['./src/**']\nexclude = ['gen/', '*Stub.java', '!Kept.java']").commit("Add");
    for mode in [&[][..], &["--rev", "HEAD"], &["--base", "HEAD^"]] {
        assert_eq!(repo.findings(mode), ["src/A.java:4", "src/gen/Kept.java:4"]);
        assert_eq!(repo.findings(&[mode, &["demo"]].concat()), NONE);
        assert_eq!(repo.findings(&[mode, &["demo/D.java"]].concat()), ["demo/D.java:4"]);
    }
}

#[test]
fn generated_files_are_left_out_unless_asked_for() {
    let folder = Sandbox::folder();
    folder.write("A.java", leaky("A").replace("class", "@javax.annotation.Generated(\"tool\") class"));
    assert_eq!(folder.findings(&[]), NONE);
    assert_eq!(folder.findings(&["A.java"]), ["A.java:4"]);
}

#[test]
fn the_last_override_wins_over_the_rules_table() {
    let folder = Sandbox::folder();
    for path in ["a/A.java", "b/B.java", "b/c/C.java", "d/D.java"] {
        folder.write(path, careless("A"));
    }
    folder.write("rules/gate.toml", gate_rule("gate", "note")).write(
        "fixonce.toml",
        r#"
        [rules]
        gate = "warning"
        [[override]]
        paths = ["b", "d"]
        rules = { "*" = "off" }
        [[override]]
        paths = ["b/c/**"]
        rules = { gate = "error", "*" = "note" }
        "#,
    );
    assert_eq!(levels(&folder), ["a/A.java warning", "b/c/C.java error"]);
}

#[test]
fn in_tests_shipped_rules_are_notes_and_the_projects_keep_their_level() {
    let folder = Sandbox::folder();
    folder.write("m/src/test/A.java", leaky("A")).write("m/src/test/B.java", careless("B"));
    folder.write("src/main/test/CTest.java", leaky("CTest")).write("rules/gate.toml", gate_rule("gate", "error"));
    assert_eq!(
        levels(&folder),
        ["m/src/test/A.java note", "m/src/test/B.java error", "src/main/test/CTest.java error"]
    );

    folder.write("rules/gate.toml", format!("level_in_tests = 'warning'\n{}", gate_rule("gate", "error")));
    folder.write("fixonce.toml", "tests = ['*Test.java', 'B.java']");
    assert_eq!(
        levels(&folder),
        ["m/src/test/A.java error", "m/src/test/B.java warning", "src/main/test/CTest.java note"]
    );
}

#[test]
fn a_mistake_gets_the_file_the_line_and_a_suggestion() {
    let cases = [
        ("\nexlude = []", "fixonce.toml:2: unknown key `exlude`; did you mean `exclude`?".to_owned()),
        ("[fix]\n\ntga = ''", "fixonce.toml:3: unknown key `tga`; did you mean `tag`?".to_owned()),
        ("[rules]\n'*' = 'warnign'", "fixonce.toml:2: unknown value `warnign`; did you mean `warning`?".to_owned()),
        (
            &format!("[rules]\n{LEAK}d = 'off'"),
            format!("fixonce.toml:2: there is no rule `{LEAK}d`; did you mean `{LEAK}`?"),
        ),
        ("[[override]]\npaths = []\nrules.zzz = 'off'", "fixonce.toml:3: there is no rule `zzz`".to_owned()),
        ("rules.'*' = 'ｗａｒｎｉｎｇ'", "use one of `off`, `note`, `warning`, `error`".to_owned()),
        ("exclude = [\n'a/[b']", "fixonce.toml:2: ".to_owned()),
        ("exclude = ['src\\gen']", "separate folders with `/`".to_owned()),
        ("\n\nexclude = 'gen'", "fixonce.toml:3: ".to_owned()),
    ];
    let folder = Sandbox::folder();
    for (text, message) in cases {
        folder.write("fixonce.toml", text).fixonce(&["check"]).exits(2).says(&message);
    }
}

#[test]
fn ids_of_rules_that_were_not_loaded_are_no_mistake() {
    let folder = Sandbox::folder();
    folder.write("fixonce.toml", format!("rules.{LEAK} = 'off'")).write("rules/gate.toml", gate_rule("gate", "error"));
    folder.fixonce(&["check", "--no-builtin"]).exits(0);
}

#[test]
fn settings_and_rules_may_be_saved_as_windows_saves_them() {
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let folder = Sandbox::folder();
    folder
        .write("fixonce.toml", utf16("[rules]\ngate = 'note'\n"))
        .write("rules/gate.toml", utf16(&gate_rule("gate", "error")));
    assert_eq!(levels(folder.write("A.java", careless("A"))), ["A.java note"]);
}

#[test]
fn patterns_that_leave_no_file_are_pointed_out() {
    let repo = Sandbox::repository();
    repo.write("src/A.java", leaky("A")).write("demo/B.java", leaky("B")).git(&["add", "-A"]);
    for mode in [&["check", "demo"][..], &["check", "--staged", "demo"]] {
        repo.write("fixonce.toml", "include = ['scr/']").fixonce(mode).says("leave no Java file to check");
        repo.write("fixonce.toml", "include = ['src/']").fixonce(mode).omits("leave no Java file");
    }
}
