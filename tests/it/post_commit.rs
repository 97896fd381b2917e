//! The post-commit hook learns from a tagged fix when it is made, and at no other time.

use std::fs;

use crate::support::Sandbox;
use crate::support::java::{careless, gate_user};

const TAGGED: &str = "Check the gate [misuse-fix]";

fn with_a_misuse() -> Sandbox {
    let repo = Sandbox::hooked();
    repo.write("A.java", careless("A")).commit("Add");
    repo
}

/// Commits the fix, and removes whatever was learnt.
fn fix(repo: &Sandbox, message: &str) -> usize {
    repo.write("A.java", gate_user("A", "void enter(Gate gate) { if (gate.isOpen()) gate.pass(); }")).commit(message);
    let learnt = proposals(repo);
    repo.git(&["clean", "-qfd"]);
    learnt
}

fn proposals(repo: &Sandbox) -> usize {
    fs::read_dir(repo.path("rules/proposed")).map_or(0, Iterator::count)
}

#[test]
fn only_a_marked_commit_is_learnt_from() {
    assert_eq!(fix(&with_a_misuse(), TAGGED), 1);
    assert_eq!(fix(&with_a_misuse(), "Check the gate\n\nMisuse-Fix: a shut gate throws"), 1);
    assert_eq!(fix(&with_a_misuse(), "Check the gate"), 0);
    assert_eq!(fix(&with_a_misuse(), &format!("fixup! {TAGGED}")), 0);
}

#[test]
fn the_tag_is_configurable() {
    for (message, learnt) in [("Check the gate (API)", 1), (TAGGED, 0)] {
        assert_eq!(fix(with_a_misuse().write("fixonce.toml", "[fix]\ntag = '(API)'"), message), learnt);
    }
}

#[test]
fn an_amend_can_add_the_tag_and_repeats_nothing() {
    let repo = with_a_misuse();
    fix(&repo, "Check the gate");
    for message in [TAGGED, "Reworded [misuse-fix]"] {
        repo.git(&["commit", "-q", "--amend", "-m", message]);
        assert_eq!(proposals(&repo), 1);
    }
    assert_eq!(repo.git(&["status", "--porcelain"]), "?? rules/");
}

#[test]
fn nothing_is_learnt_from_a_revert() {
    let repo = with_a_misuse();
    fix(&repo, TAGGED);
    repo.try_git(&["revert", "--no-edit", "HEAD"]).exits(0).omits("fixonce");
    // Even with a message that no longer says so.
    let editor = "echo 'Again [misuse-fix]' >";
    crate::support::Run::of(repo.command("git").args(["revert", "--edit", "HEAD"]).env("GIT_EDITOR", editor)).exits(0);
    assert_eq!(repo.git(&["log", "-1", "--format=%s"]), "Again [misuse-fix]");
    assert_eq!(proposals(&repo), 0);
}

#[test]
fn nothing_is_written_during_a_pick_or_a_rebase() {
    let repo = with_a_misuse();
    repo.git(&["switch", "-qc", "topic"]);
    assert_eq!(fix(&repo, TAGGED), 1);
    repo.git(&["switch", "-q", "main"]);
    repo.write("other", "").commit("Move on");
    repo.git(&["switch", "-qc", "picked"]);
    repo.git(&["cherry-pick", "topic"]);
    repo.git(&["rebase", "-q", "main", "topic"]);
    assert_eq!(proposals(&repo), 0);
}
