//! Where rules come from, what a faulty one is told, and the cache that must never change a result.

use std::fs;
use std::time::{Duration, SystemTime};

use crate::support::java::{LEAK, careless, gate_rule, leaky};
use crate::support::{NONE, Sandbox};

fn with_a_misuse() -> Sandbox {
    let repo = Sandbox::repository();
    repo.write("A.java", careless("A"));
    repo
}

#[test]
fn proposals_count_only_when_named() {
    let repo = with_a_misuse();
    repo.write("rules/proposed/gate.toml", gate_rule("gate", "error"));
    assert_eq!(repo.findings(&[]), NONE);
    assert_eq!(repo.findings(&["--rules", "rules"]), NONE);
    assert_eq!(repo.findings(&["--rules", "rules/proposed", "--rules", "./rules/proposed/gate.toml"]), ["A.java:3"]);
    repo.fixonce(&["check", "--rules", "nowhere"]).exits(2).says("nowhere: no such folder");
}

#[test]
fn named_folders_replace_the_projects_and_shipped_rules_can_be_left_out() {
    let repo = with_a_misuse();
    repo.write("B.java", leaky("B"))
        .write("rules/deep/gate.toml", gate_rule("gate", "error"))
        .write("other/README", "");
    assert_eq!(repo.findings(&[]), ["A.java:3", "B.java:4"]);
    assert_eq!(repo.findings(&["--rules", "other"]), ["B.java:4"]);
    assert_eq!(repo.findings(&["--no-builtin"]), ["A.java:3"]);
}

#[test]
fn a_project_rule_replaces_the_shipped_one_of_its_id() {
    let repo = with_a_misuse();
    repo.write("B.java", leaky("B")).write("rules/mine.toml", gate_rule(LEAK, "error"));
    assert_eq!(repo.findings(&[]), ["A.java:3"]);
}

#[test]
fn todays_rules_judge_old_commits_and_unstaged_rules_count() {
    let repo = with_a_misuse();
    repo.git(&["add", "A.java"]);
    assert_eq!(repo.write("rules/gate.toml", gate_rule("gate", "error")).findings(&["--staged"]), ["A.java:3"]);
    repo.git(&["commit", "-qm", "Without the rule"]);
    assert_eq!(repo.findings(&["--rev", "HEAD"]), ["A.java:3"]);
}

#[test]
fn foreign_files_do_no_harm() {
    let repo = with_a_misuse();
    repo.write("rules/gate.toml", gate_rule("gate", "error")).write("rules/pmd.xml", "<ruleset/>");
    repo.write("rules/other.toml", "id = 'x'\nformat = 'json'\nlevel = 'high'").write("rules/empty.toml", "");
    repo.write("rules/binary.toml", [0, 159, 146, 150])
        .write("rules/.gate.toml", "[misuse]")
        .write("rules/a.toml/b", "");
    #[cfg(unix)]
    for (target, link) in [("..", "rules/up"), ("gone", "rules/dangling.toml")] {
        std::os::unix::fs::symlink(target, repo.path(link)).unwrap();
    }
    assert_eq!(repo.findings(&[]), ["A.java:3"]);
}

#[test]
fn a_broken_rule_is_an_error_with_its_file_and_line() {
    let rule = gate_rule("gate", "error");
    let cases = [
        (rule.replace("title", "titel"), "rules/gate.toml:5: unknown key `titel`; did you mean `title`?"),
        (rule.replace("[misuse]", "[missuse]"), "rules/gate.toml:8: "),
        (rule.replace("format = 1", "format = 9"), "rules/gate.toml:1: "),
        (rule.replace("\"gate\"", "\"gate"), "rules/gate.toml:2: "),
        (rule.replace("{ gate.pass(); }", "{ gate.pass(; }"), "rules/gate.toml:11: "),
    ];
    let folder = Sandbox::folder();
    for (text, message) in cases {
        folder.write("rules/gate.toml", text).fixonce(&["check"]).exits(2).says(message);
    }
    folder.write("rules/gate.toml", &rule).write("rules/twin.toml", &rule);
    folder.fixonce(&["check"]).exits(2).says("rules/twin.toml: the id `gate` is taken by rules/gate.toml");
}

#[test]
fn the_cache_follows_edits_and_survives_damage() {
    let repo = with_a_misuse();
    // Files written this instant are not cached, so these are dated back, all to one moment.
    let long_ago = SystemTime::now() - Duration::from_secs(60);
    let write = |number: u32, anchor: &str| {
        let path = format!("rules/r{number}.toml");
        repo.write(&path, gate_rule(&format!("r{number}"), "error").replace("pass", anchor));
        fs::File::options().write(true).open(repo.path(&path)).unwrap().set_modified(long_ago).unwrap();
    };
    (0..8).for_each(|number| write(number, "exit"));
    assert_eq!(repo.findings(&[]), NONE);
    let cache = ".git/fixonce/rules.cache";
    let stale = fs::read(repo.path(cache)).unwrap();

    write(3, "pass");
    assert_eq!(repo.findings(&[]), ["A.java:3"]);
    assert_eq!(repo.findings(&[]), ["A.java:3"]);
    let mut altered = fs::read(repo.path(cache)).unwrap();
    let anchor = altered.windows(4).position(|word| word == b"pass").unwrap();
    altered[anchor] = b'm';
    for damaged in [altered, stale[..stale.len() / 2].to_vec(), stale, Vec::new()] {
        assert_eq!(repo.write(cache, damaged).findings(&[]), ["A.java:3"]);
    }
    fs::remove_dir_all(repo.path(".git/fixonce")).unwrap();
    assert_eq!(repo.write(".git/fixonce", "in the way").findings(&[]), ["A.java:3"]);
}
