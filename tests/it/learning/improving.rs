//! Rules get better with further fixes and with false alarms.

use super::{CHECKED, UNCHECKED, commit_fix, flagged, names, project, rules_in, write_class};
use crate::support::Sandbox;

const RULE: &str = "rules/channel-write-unchecked.toml";
const READY: &str = "void push(Channel channel) { if (channel.state() == State.READY) { channel.write(\"a\"); } }";

fn project_with_rule() -> Sandbox {
    let repository = project();
    commit_fix(&repository, UNCHECKED, CHECKED, "Fix");
    repository.fixonce(&["learn", "HEAD"]).exits(0);
    repository.fixonce(&["rules", "accept", "--all"]).exits(0);
    repository
}

#[test]
fn a_fix_that_a_rule_covers_gives_no_duplicate_unless_a_folder_is_named() {
    let repository = project_with_rule();
    let method =
        |guard: &str| format!("void log(Store s) {{ Channel c = s.channel(\"log\"); {guard} c.write(\"b\"); }}");
    commit_fix(&repository, &method(""), &method("if (!c.isOpen()) return;"), "Fix again");
    repository.fixonce(&["learn", "HEAD"]).exits(0).says("channel-write-unchecked already covers this fix");
    assert_eq!(rules_in(&repository, "rules/proposed").len(), 0);
    let report = repository.fixonce(&["learn", "HEAD", "--out", "out", "--format", "json"]).json();
    assert_eq!(report["rules"][0]["covered"], true);
    assert_eq!(rules_in(&repository, "out").len(), 1);
}

#[test]
fn another_way_to_fix_a_known_misuse_is_proposed_as_its_next_version() {
    let repository = project_with_rule();
    commit_fix(&repository, UNCHECKED, READY, "Fix otherwise");
    assert_eq!(flagged(&repository, "rules", "src/app/Client.java"), names(["Client.push"]));
    repository.fixonce(&["learn", "HEAD"]).says("version 2 of the rule");
    repository.fixonce(&["rules", "accept", "channel-write-unchecked"]).exits(0);
    assert_eq!(repository.read(RULE).matches("[[fix]]").count(), 2);
    write_class(
        &repository,
        "Uses",
        &[READY, &CHECKED.replace("push", "open"), &UNCHECKED.replace("push", "bare")].concat(),
    );
    assert_eq!(flagged(&repository, "rules", "src/app/Uses.java"), names(["Uses.bare"]));
}

#[test]
fn a_false_alarm_becomes_an_alternative_and_the_files_comments_stay() {
    for (usage, sibling) in [
        (
            "void alarm(Channel c) { c.open(); c.write(\"a\"); }",
            "void sibling(Channel d) { d.open(); d.setTimeout(1); d.write(\"b\"); }",
        ),
        (
            "void alarm(Pool p) { p.borrow().write(\"a\"); }",
            "void sibling(Pool q) { Channel d = q.borrow(); d.write(\"b\"); }",
        ),
    ] {
        let repository = project_with_rule();
        repository.write(RULE, format!("# Ask the network team first.\n{}", repository.read(RULE)));
        write_class(&repository, "Uses", &[usage, sibling, UNCHECKED].join("\n"));
        repository
            .fixonce(&["rules", "accept-usage", "src/app/Uses.java:4:9"])
            .exits(0)
            .says("now also accepts, as version 2");
        assert_eq!(flagged(&repository, "rules", "src/app/Uses.java"), names(["Uses.push"]));
        assert!(repository.read(RULE).starts_with("# Ask the network team first."));
        repository.fixonce(&["rules", "test"]).exits(0);
    }
}

#[test]
fn a_false_alarm_that_nothing_sets_apart_becomes_a_test() {
    let repository = project_with_rule();
    write_class(&repository, "Uses", UNCHECKED);
    repository.fixonce(&["rules", "accept-usage", "src/app/Uses.java:4"]).exits(0).says("a test that must stay silent");
    assert!(repository.read(RULE).contains("silent = '''"));
    repository.fixonce(&["rules", "test"]).exits(1);
}

#[test]
fn a_line_with_no_finding_changes_nothing() {
    let repository = project_with_rule();
    let rule = repository.read(RULE);
    repository.fixonce(&["rules", "accept-usage", "src/app/Client.java:4"]).exits(2).says("no rule reports this line");
    assert_eq!(repository.read(RULE), rule);
}

#[test]
fn accepting_a_further_fix_keeps_what_was_edited_meanwhile() {
    let repository = project_with_rule();
    commit_fix(&repository, UNCHECKED, READY, "Fix otherwise");
    repository.fixonce(&["learn", "HEAD"]).says("version 2 of the rule");
    let first = repository.read(RULE);
    let blocking = first.replace("\"warning\"", "\"error\"");
    repository.write(RULE, &blocking).fixonce(&["rules", "accept", "--all"]).exits(2).says("would undo");
    assert_eq!(repository.read(RULE), blocking);
    repository.write(RULE, format!("# Ours.\n{first}")).fixonce(&["rules", "accept", "--all"]).exits(0);
    let second = repository.read(RULE);
    assert!(second.starts_with("# Ours.") && second.contains("version = 2") && second.contains("READY"), "{second}");
}

#[test]
fn another_way_to_fix_joins_a_waiting_proposal() {
    let repository = project();
    for fixed in [CHECKED, READY] {
        commit_fix(&repository, UNCHECKED, fixed, "Fix");
        repository.fixonce(&["learn", "HEAD"]).exits(0).says("proposed");
    }
    let [rule] = &rules_in(&repository, "rules/proposed")[..] else { panic!("not one proposal") };
    assert_eq!(rule.matches("[[fix]]").count(), 2);
}

#[test]
fn an_accepted_usage_names_the_other_findings_that_it_silences() {
    let repository = project_with_rule();
    let opened = |name: &str| format!("void {name}(Channel c) {{ c.open(); c.write(\"a\"); }}\n");
    write_class(&repository, "Uses", &(opened("one") + &opened("two") + UNCHECKED));
    repository
        .fixonce(&["rules", "accept-usage", "src/app/Uses.java:4"])
        .says("also silences 1 other finding; see that each is correct: src/app/Uses.java:5\n");
}

#[test]
fn the_opposite_of_a_fix_is_no_alternative() {
    let repository = project_with_rule();
    write_class(&repository, "Uses", "void push(Channel c) { if (!c.isOpen()) c.write(\"a\"); }");
    repository.fixonce(&["rules", "accept-usage", "src/app/Uses.java:4"]).says("Nothing sets this usage apart");
}

#[test]
fn a_copied_shipped_rule_stays_quiet_in_tests_and_takes_no_read_for_a_close() {
    let repository = Sandbox::repository();
    let leak = "import java.io.*;\nclass A { int first(File f) throws IOException {\n\
        InputStream in = new FileInputStream(f); in.mark(4); return in.read(); } }";
    repository.write("src/A.java", leak).write("src/test/A.java", leak);
    repository.fixonce(&["rules", "accept-usage", "src/A.java:3", "--rule", "leak"]).exits(2).says("no rule `leak`");
    repository
        .fixonce(&["rules", "accept-usage", "src/A.java:3", "--rule", "file-stream-not-closed"])
        .exits(0)
        .says("Nothing sets this usage apart");
    assert!(repository.path("rules/file-stream-not-closed.toml").exists());
    assert_eq!(repository.findings(&[]), ["src/A.java:3"]);
}
