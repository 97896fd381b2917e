//! `rules add` and `rules update`, with a neighbouring repository as the source.

use std::fs;

use crate::rule_commands::{USES, WRONG_TEST, ready, rule};
use crate::support::{BINARY, Run, Sandbox};

const COPY: &str = "rules/vendor/team-rules";
const ADD: &[&str] = &["rules", "add", "../team-rules"];
const UPDATE: &[&str] = &["rules", "update"];

/// A project, and a repository beside it with the rule `ready`.
fn project_and_source() -> (Sandbox, Sandbox) {
    let project = Sandbox::repository();
    project.write("Uses.java", USES);
    let source = project.at("../team-rules");
    source.git(&["init", "-q", "-b", "main"]);
    source.write("rules/office/printing.toml", ready(1)).commit("Add a rule");
    (project, source)
}

fn names_in(project: &Sandbox, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(project.path(folder)).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn added_rules_are_pinned_and_work_without_their_source() {
    let (project, source) = project_and_source();
    source.write("rules/proposed/a.toml", rule("a", 1, "hasPaper", "feed")).write("rules/other.toml", "tool = 1");
    let commit = source.write("rules/vendor/third/b.toml", rule("b", 1, "hasInk", "feed")).commit("Add the rest");
    project.at("src").fixonce(&["rules", "add", "../../team-rules"]).exits(0).says("now holds 1 rule");
    assert_eq!(names_in(&project, "rules/vendor"), ["team-rules"]);
    assert_eq!(names_in(&project, COPY), ["ready.toml", "source.lock"]);
    let lock = project.read(&format!("{COPY}/source.lock"));
    assert!(lock.contains(&format!("url = \"../team-rules\"\ncommit = \"{commit}\"")), "{lock}");

    fs::remove_dir_all(source.root()).unwrap();
    project.fixonce(&["check"]).exits(0).prints("warning[ready]");
    project.fixonce(UPDATE).exits(2).says("cannot take rules from ../team-rules");
    assert_eq!(project.read(&format!("{COPY}/ready.toml")), ready(1));
}

#[test]
fn update_follows_a_branch_and_says_what_changed() {
    let (project, source) = project_and_source();
    project.fixonce(UPDATE).exits(0).says("nothing to update");
    source.write("rules/gone.toml", rule("gone", 1, "hasInk", "feed")).commit("Add another");
    project.fixonce(ADD).exits(0);
    project.commit("Take the rules");
    project.fixonce(UPDATE).exits(0).says("still holds");
    assert_eq!(project.git(&["status", "--porcelain"]), "");

    source.write("rules/gone.toml", rule("paper", 1, "hasPaper", "feed"));
    source.write("rules/office/printing.toml", ready(2)).commit("Revise");
    project.fixonce(UPDATE).exits(0).says("  added paper.toml\n  changed ready.toml\n  removed gone.toml");
    assert_eq!(names_in(&project, COPY), ["paper.toml", "ready.toml", "source.lock"]);
}

#[test]
fn a_tag_or_a_commit_stays_until_it_is_added_anew() {
    let (project, source) = project_and_source();
    source.git(&["tag", "-a", "-m", "Release", "release/1"]);
    let short_id = source.git(&["rev-parse", "--short", "HEAD"]);
    source.write("rules/office/printing.toml", ready(2)).commit("Revise");
    for (revision, version) in [("release/1", 1), ("main", 2), (&short_id, 1)] {
        project.fixonce(&["rules", "add", &format!("file://{}@{revision}", source.root().display())]).exits(0);
        project.fixonce(&["rules", "update", "team-rules"]).exits(0);
        assert_eq!(project.read(&format!("{COPY}/ready.toml")), ready(version), "{revision}");
    }
}

#[test]
fn a_faulty_source_changes_nothing() {
    let (project, source) = project_and_source();
    project.write("rules/paper.toml", rule("paper", 1, "hasPaper", "feed")).fixonce(ADD).exits(0);
    project.commit("Take the rules");
    source.write("rules/office/printing.toml", ready(2));
    let faults = [
        ("[misuse]\n".to_owned(), "rules/new.toml"),
        (rule("new", 1, "isReady", "print") + WRONG_TEST, "without this fault"),
        (rule("paper", 1, "hasInk", "feed"), "the id `paper` is taken"),
    ];
    for (text, complaint) in faults {
        source.write("rules/new.toml", text).commit("Go wrong");
        project.fixonce(UPDATE).exits(2).says(complaint);
        assert_eq!(project.git(&["status", "--porcelain"]), "");
    }
}

#[test]
fn an_edited_copy_is_replaced_only_by_force() {
    let (project, _source) = project_and_source();
    project.fixonce(ADD).exits(0);
    project.write(&format!("{COPY}/ready.toml"), ready(1).replace('\n', "\r\n")).fixonce(UPDATE).exits(0);
    for (name, text) in [("ready.toml", ready(5)), ("ready.toml", "[misuse]".into()), ("notes.txt", "Mine".into())] {
        let path = format!("{COPY}/{name}");
        project.write(&path, &text).fixonce(UPDATE).exits(2).says(&path).says("--force");
        assert_eq!(project.read(&path), text);
        project.fixonce(&["rules", "update", "--force"]).exits(0);
        assert_eq!(project.read(&format!("{COPY}/ready.toml")), ready(1));
    }
}

#[test]
fn bad_addresses_and_names_are_explained() {
    let (project, _source) = project_and_source();
    project.commit("Start");
    project.fixonce(&["rules", "add", "../team-rules@v9"]).exits(2).says("no branch, tag or commit `v9`");
    project.fixonce(&["rules", "add", "../missing"]).exits(2).says("cannot take rules from ../missing");
    project.fixonce(&["rules", "add", "../project", "--name", "own"]).exits(2).says("no fixonce rules");
    for name in ["..", "a/b", "proposed", ""] {
        project.fixonce(&[ADD, &["--name", name]].concat()).exits(2).says("cannot name a folder");
    }
    assert!(!project.path("rules").exists());

    project.fixonce(ADD).exits(0);
    project.git(&["clone", "-q", "../team-rules", "../fork/team-rules"]);
    project.fixonce(&["rules", "add", "../fork/team-rules"]).exits(2).says("holds the rules of ../team-rules");
    project.fixonce(&["rules", "update", "other"]).exits(2).says("not a copy");
}

#[test]
fn the_variables_of_a_hook_and_another_hash_do_not_disturb_it() {
    let project = Sandbox::repository();
    let source = project.at("../team-rules");
    source.git(&["init", "-q", "--object-format=sha256"]);
    let commit = source.write("rules/ready.toml", ready(1)).commit("Add a rule");
    let variables = [("GIT_DIR", project.path(".git")), ("GIT_WORK_TREE", project.root().to_owned())];
    Run::of(project.command(BINARY).args(ADD).envs(variables)).exits(0);
    assert!(project.read(&format!("{COPY}/source.lock")).contains(&commit));
}
