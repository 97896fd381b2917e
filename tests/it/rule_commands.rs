//! `rules list`, `show`, `test` and `accept`.

use crate::support::Sandbox;

/// A rule that wants `guard()` tested before `call()` on an `office.Printer`.
pub fn rule(id: &str, version: u32, guard: &str, call: &str) -> String {
    format!(
        r#"# A comment, which only the file has.
format = 1
id = "{id}"
version = {version}
level = "warning"
title = "{call}() without {guard}()"
anchor = ["office.Printer.{call}"]
[misuse]
java = "import office.Printer; void use(Printer p) {{ p.{call}(); }}"
[[fix]]
java = "import office.Printer; void use(Printer p) {{ if (p.{guard}()) p.{call}(); }}"
"#
    )
}

pub fn ready(version: u32) -> String {
    rule("ready", version, "isReady", "print")
}

pub const WRONG_TEST: &str = "[[test]]\nsilent = 'import office.Printer; void run(Printer q) { q.print(); }'\n";

pub const USES: &str = "import office.Printer;
class Uses {
    void bare(Printer p) { p.print(); }
    void ready(Printer p) { if (p.isReady()) p.print(); }
    void warm(Printer p) { if (p.isWarm()) p.print(); }
    void feed(Printer p) { p.feed(); }
}
";

#[test]
fn list_shows_what_check_uses_at_its_configured_level() {
    let project = Sandbox::folder();
    project.write("rules/office/ready.toml", ready(2)).write("fixonce.toml", "[rules]\nready = 'off'\n");
    project.write("rules/proposed/paper.toml", rule("paper", 1, "hasPaper", "feed"));
    let run = project.fixonce(&["rules", "list"]).exits(0).prints("(rules/office/ready.toml)").prints("(shipped)");
    run.says("1 proposal not yet accepted").omits("hasPaper");
    project.fixonce(&["rules", "list", "--proposed"]).exits(0).prints("hasPaper").omits("isReady");

    let expected = serde_json::json!({"rules": [{
        "id": "ready", "version": 2, "level": "off", "title": "print() without isReady()", "file": "rules/office/ready.toml"
    }]});
    assert_eq!(project.fixonce(&["rules", "list", "--no-builtin", "--format", "json"]).json(), expected);
}

#[test]
fn show_prints_the_file_or_draws_the_change_rule() {
    let project = Sandbox::folder();
    project.write("rules/ready.toml", ready(1)).write("rules/proposed/p.toml", rule("paper", 1, "hasPaper", "feed"));
    assert_eq!(project.fixonce(&["rules", "show", "ready"]).exits(0).stdout, ready(1));
    project.fixonce(&["rules", "show", "paper"]).exits(0).prints("hasPaper");
    for (format, sign) in [("dot", "digraph"), ("mermaid", "flowchart"), ("json", "\"transforms\"")] {
        project.fixonce(&["rules", "show", "ready", "--format", format]).exits(0).prints(sign).prints("isReady");
    }
    project.fixonce(&["rules", "show", "raedy"]).exits(2).says("did you mean `ready`?");
}

#[test]
fn test_takes_the_projects_rules_unless_told_otherwise() {
    let project = Sandbox::folder();
    project.fixonce(&["rules", "test"]).exits(0).says("no rules to test");
    project.fixonce(&["rules", "test", "--builtin"]).exits(0).omits("Tested 0");
    project.write("rules/paper.toml", rule("paper", 1, "hasPaper", "feed"));
    project.write("rules/proposed/ready.toml", ready(1) + WRONG_TEST);
    project.fixonce(&["rules", "test"]).exits(0).prints("Tested 1 rule: no faults.");
    for selection in [&["--proposed"][..], &["ready"], &["--rules", "rules/proposed"]] {
        let run = project.fixonce(&[&["rules", "test"], selection].concat());
        run.exits(1).prints("error: rules/proposed/ready.toml: ").prints("Tested 1 rule: 1 fault.");
    }
}

fn project_with_rule() -> Sandbox {
    let project = Sandbox::repository();
    project.write("Uses.java", USES).write("rules/ready.toml", ready(1)).commit("Start");
    project
}

const AGAINST_HEAD: &[&str] = &["rules", "test", "--base", "HEAD"];

#[test]
fn a_changed_rule_needs_a_higher_version_and_shows_its_gains_and_losses() {
    let project = project_with_rule();
    project.write("rules/ready.toml", rule("ready", 1, "isWarm", "print"));
    project.fixonce(AGAINST_HEAD).exits(1).prints("version was not raised; write `version = 2`");
    project.write("rules/ready.toml", rule("ready", 2, "isWarm", "print"));
    let run = project.fixonce(AGAINST_HEAD).exits(0).prints("gains 1 finding, loses 1, keeps 1");
    run.prints("+ Uses.java:4 Uses.ready(Printer)\n- Uses.java:5 Uses.warm(Printer)\n");
}

#[test]
fn added_and_removed_rules_show_their_findings() {
    let project = project_with_rule();
    project.git(&["rm", "rules/ready.toml"]);
    project.write("rules/paper.toml", rule("paper", 1, "hasPaper", "feed"));
    let run = project.fixonce(AGAINST_HEAD).exits(0);
    let run = run.prints("added paper (version 1, warning): gains 1 finding, loses 0, keeps 0\n+ Uses.java:6");
    run.prints("removed ready: gains 0 findings, loses 2, keeps 0\n- Uses.java:3");
}

#[test]
fn prose_level_and_place_change_freely() {
    let project = project_with_rule();
    project.git(&["rm", "rules/ready.toml"]);
    project.write("rules/office/moved.toml", ready(1).replace("without", "lacking"));
    project.fixonce(AGAINST_HEAD).exits(0).prints("No rule matches differently");
    project.write("rules/office/moved.toml", ready(1).replace("warning", "error"));
    project.fixonce(AGAINST_HEAD).exits(0).prints("(version 1, warning -> version 1, error)").prints("keeps 2");
}

#[test]
fn a_duplicate_id_is_refused_and_the_change_that_mends_a_base_passes() {
    let project = project_with_rule();
    project.write("rules/twin.toml", ready(1));
    project.fixonce(AGAINST_HEAD).exits(2).says("rules/twin.toml: the id `ready` is taken by rules/ready.toml");
    project.write("rules/broken.toml", "[misuse]\n").commit("Break the rules");
    project.git(&["rm", "rules/twin.toml", "rules/broken.toml"]);
    project.fixonce(AGAINST_HEAD).exits(0);
}

#[test]
fn rules_are_compared_with_the_merge_base_even_in_a_bare_repository() {
    let project = project_with_rule();
    project.git(&["branch", "topic"]);
    project.write("rules/paper.toml", rule("paper", 1, "hasPaper", "feed")).commit("Land a rule");
    project.git(&["checkout", "topic"]);
    project.write("rules/ready.toml", rule("ready", 2, "isWarm", "print")).commit("Revise a rule");
    project.git(&["clone", "--bare", ".", "../bare.git"]);
    for place in [project.at("src"), project.at("../bare.git")] {
        place.fixonce(&["rules", "test", "--base", "main"]).exits(0).prints("changed ready").omits("paper");
    }
}

#[test]
fn accept_turns_a_proposal_on_and_stages_nothing() {
    let project = Sandbox::repository();
    project.write("Uses.java", USES).write("rules/proposed/any name.toml", ready(1));
    project.fixonce(&["check"]).exits(0).omits("[ready]");
    project.fixonce(&["rules", "accept"]).exits(2).says("--all: ready");
    project.fixonce(&["rules", "accept", "raedy"]).exits(2).says("did you mean `ready`?");
    project.at("src").fixonce(&["rules", "accept", "ready"]).exits(0).says("rules/ready.toml");
    assert_eq!(project.read("rules/ready.toml"), ready(1));
    assert!(!project.path("rules/proposed").exists());
    assert_eq!(project.git(&["ls-files"]), "");
    project.fixonce(&["check"]).exits(0).prints("warning[ready]");
}

#[test]
fn accept_copies_a_file_from_elsewhere() {
    let project = Sandbox::folder();
    project.write("out/x.toml", ready(1)).fixonce(&["rules", "accept", "out/x.toml"]).exits(0);
    assert_eq!((project.read("out/x.toml"), project.read("rules/ready.toml")), (ready(1), ready(1)));
}

#[test]
fn only_a_raised_version_replaces_a_rule_and_it_does_so_in_place() {
    let project = Sandbox::folder();
    project.write("rules/office/old.toml", ready(1));
    project.write("rules/proposed/ready.toml", rule("ready", 1, "isWarm", "print"));
    project.fixonce(&["rules", "accept", "ready"]).exits(2).says("taken by rules/office/old.toml; write `version = 2`");
    project.write("rules/proposed/ready.toml", rule("ready", 2, "isWarm", "print"));
    project.fixonce(&["rules", "accept", "rules/proposed/ready.toml"]).exits(0);
    assert_eq!(project.read("rules/office/old.toml"), rule("ready", 2, "isWarm", "print"));
    assert!(!project.path("rules/ready.toml").exists() && !project.path("rules/proposed").exists());
}

#[test]
fn nothing_is_accepted_unless_all_can_be() {
    let project = Sandbox::folder();
    project.write("rules/proposed/paper.toml", rule("paper", 1, "hasPaper", "feed"));
    project.write("rules/proposed/ready.toml", ready(1) + WRONG_TEST);
    project.fixonce(&["rules", "accept", "--all"]).exits(2).says("mend the rule");
    project.write("rules/proposed/ready.toml", ready(1)).write("rules/ready.toml", "another = 'tool'\n");
    project.fixonce(&["rules", "accept", "--all"]).exits(2).says("rules/ready.toml exists");
    assert_eq!(project.read("rules/ready.toml"), "another = 'tool'\n");
    assert!(!project.path("rules/paper.toml").exists());
}

#[test]
fn the_guides_example_passes_its_tests() {
    let guide = include_str!("../../docs/contributing-rules.md");
    let example = guide.split("```toml").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let project = Sandbox::folder();
    project.write("rules/example.toml", example).fixonce(&["rules", "test"]).exits(0).prints("Tested 1 rule");
}

#[test]
fn test_finds_a_misspelt_placeholder() {
    let rule =
        crate::support::java::gate_rule("gate", "error").replacen("title", "message = '{gaet} is shut'\ntitle", 1);
    Sandbox::folder().write("rules/gate.toml", rule).fixonce(&["rules", "test"]).exits(1).prints("`{gaet}`");
}
