//! From a refused leak to a learnt rule at work, through git's own hooks.

use std::fs;

use super::{cases, flagged, names, project, rules_in};
use crate::support::java::{LEAK, leaky};

#[test]
fn a_leak_is_refused_and_a_tagged_fix_becomes_a_rule() {
    let repository = project();
    let case = |file: &str| fs::read(cases().join("learn/state-check").join(file)).unwrap();
    repository.git(&["init", "--quiet", "--bare", ".git/remote"]);
    repository.fixonce(&["init"]).exits(0);
    repository.write("src/app/Client.java", case("Before.java")).commit("Add the client");
    repository.git(&["push", ".git/remote", "HEAD:refs/heads/main"]);

    repository.write("src/Leak.java", leaky("Leak")).git(&["add", "."]);
    repository.try_git(&["commit", "-m", "Leak"]).exits(1).says(LEAK);
    repository.git(&["commit", "--no-verify", "-m", "Leak"]);
    repository.try_git(&["push", ".git/remote", "HEAD:refs/heads/main"]).exits(1).says("push refused");
    repository.git(&["reset", "--hard", "HEAD^"]);

    repository.write("src/app/Client.java", case("After.java"));
    repository
        .try_git(&["commit", "-am", "Check the session [misuse-fix]"])
        .exits(0)
        .says("fixonce rules accept session-send-unchecked");
    assert_eq!(rules_in(&repository, "rules/proposed").len(), 1);
    assert_eq!(repository.git(&["status", "--porcelain"]).trim(), "?? rules/");

    let other =
        "package app;\nclass Pager { void page(acme.Hub h) { var line = h.session(\"ops\"); line.send(\"up\"); } }";
    repository.write("src/app/Pager.java", other);
    repository.fixonce(&["check"]).exits(0).omits("session-send-unchecked");
    repository.fixonce(&["rules", "accept", "session-send-unchecked"]).exits(0);
    assert_eq!(flagged(&repository, "rules", "src"), names(["Pager.page"]));
    repository.git(&["add", "."]);
    repository.try_git(&["commit", "-m", "Page"]).says("nothing ensures `line.isOpen()` before this call");
}
