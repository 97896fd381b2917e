//! The pre-commit hook judges exactly what git is about to record.

use crate::support::java::{LEAK, careless, class, gate_rule, leaking_method, leaky, tidy};
use crate::support::{BINARY, NONE, Run, Sandbox};

#[track_caller]
fn refuses(repo: &Sandbox, arguments: &[&str]) -> Run {
    repo.try_git(&[&["commit", "-qm", "Try"], arguments].concat()).exits(1).says("commit refused")
}

#[track_caller]
fn accepts(repo: &Sandbox, arguments: &[&str]) {
    repo.try_git(&[&["commit", "-qm", "Try"], arguments].concat()).exits(0).stays_silent();
}

#[track_caller]
fn stage(repo: &Sandbox, path: &str, text: String) {
    repo.write(path, text).git(&["add", "--sparse", path]);
}

/// A leak is refused, its fix accepted, and an old leak left alone.
#[track_caller]
fn works_in(repo: &Sandbox) {
    stage(repo, "a/New.java", leaky("New"));
    refuses(repo, &[]).says("a/New.java:4");
    repo.git(&["commit", "-qnm", "Leak anyway"]);
    stage(repo, "a/New.java", leaky("New") + "// edited\n");
    accepts(repo, &[]);
    stage(repo, "a/New.java", tidy("New"));
    accepts(repo, &[]);
}

#[test]
fn a_refusal_says_how_to_fix_suppress_or_bypass() {
    let repo = Sandbox::hooked();
    stage(&repo, "src/Ünï code.java", leaky("A"));
    let suppress = format!("// fixonce: ignore[{LEAK}]");
    refuses(&repo.at("src"), &[]).says("src/Ünï code.java:4").says("try (").says(&suppress).says("--no-verify");
}

#[test]
fn a_warning_is_shown_and_does_not_block() {
    let repo = Sandbox::hooked();
    stage(repo.write("rules/gate.toml", gate_rule("gate", "warning")), "A.java", careless("A"));
    repo.try_git(&["commit", "-qm", "Try"]).exits(0).says("warning[gate]").omits("refused");
}

#[test]
fn the_staged_version_counts_and_not_the_one_on_disk() {
    let repo = Sandbox::hooked();
    stage(&repo, "A.java", leaky("A"));
    refuses(repo.write("A.java", tidy("A")), &[]);
    stage(&repo, "A.java", tidy("A"));
    accepts(repo.write("A.java", leaky("A")), &[]);
}

#[test]
fn the_index_that_git_names_is_read() {
    let repo = Sandbox::hooked();
    repo.write("A.java", tidy("A")).write("B.java", tidy("B")).commit("Add");
    repo.write("A.java", leaky("A"));
    for way in [&["-a"][..], &["-i", "A.java"], &["A.java"]] {
        refuses(&repo, way);
    }
    repo.git(&["add", "A.java"]);
    accepts(repo.write("B.java", tidy("B") + "// edited\n"), &["B.java"]);
    refuses(&repo, &["--amend"]);
}

#[test]
fn the_first_commit_is_checked_in_every_kind_of_repository() {
    for kind in ["--object-format=sha1", "--object-format=sha256", "--ref-format=reftable"] {
        let repo = Sandbox::folder();
        if repo.try_git(&["init", "-q", kind]).stderr.contains("unknown option `ref-format") {
            // Reftables came with git 2.45.
            continue;
        }
        repo.fixonce(&["init"]).exits(0);
        works_in(&repo);
        assert_eq!(repo.findings(&["--rev", "HEAD^"]), ["a/New.java:4"]);
    }
}

#[test]
fn a_linked_worktree_uses_the_hooks_and_its_own_index() {
    let repo = Sandbox::hooked();
    repo.git(&["worktree", "add", "-q", "../linked"]);
    stage(&repo, "Main.java", leaky("Main"));
    works_in(&repo.at("../linked"));
}

#[test]
fn a_git_directory_apart_from_its_files_works() {
    let repo = Sandbox::folder();
    repo.git(&["init", "-q", "--separate-git-dir", "../apart.git"]);
    repo.fixonce(&["init"]).exits(0);
    works_in(&repo);
}

#[test]
fn split_and_compressed_indexes_are_read() {
    for setting in [["core.splitIndex", "true"], ["index.version", "4"], ["feature.manyFiles", "true"]] {
        let repo = Sandbox::repository();
        repo.git(&[&["config"], &setting[..]].concat());
        repo.write("b/Old.java", leaky("Old")).commit("Add");
        repo.fixonce(&["init"]).exits(0);
        works_in(&repo);
        refuses(repo.write("a/New.java", leaky("New")), &["-a"]);
    }
}

#[test]
fn a_sparse_checkout_still_has_its_rules_and_types() {
    for index in ["--sparse-index", "--no-sparse-index"] {
        let repo = Sandbox::hooked();
        repo.write("a/Keep.txt", "")
            .write("b/Old.java", leaky("Old"))
            .write("rules/gate.toml", gate_rule("gate", "error"));
        repo.write("b/x/Hub.java", "package x; public interface Hub { acme.Gate gate(); }").commit("Add");
        repo.git(&["sparse-checkout", "set", "--cone", index, "a"]);
        works_in(&repo);
        // Absent files are not deleted ones, so this is a copy and no move.
        repo.write("a/Copy.java", leaky("Copy"))
            .write("a/A.java", class("A", "void go(x.Hub hub) { hub.gate().pass(); }"));
        assert_eq!(repo.findings(&["--base", "HEAD"]), ["a/A.java:3", "a/Copy.java:4"]);
        repo.git(&["add", "a"]);
        refuses(&repo, &[]).says("a/A.java:3").says("a/Copy.java:4");
    }
}

#[test]
fn an_intent_to_add_counts_only_once_it_is_added() {
    let repo = Sandbox::hooked();
    repo.write("A.java", leaky("A")).git(&["add", "-N", "A.java"]);
    assert_eq!(repo.report(&["--staged"])["stats"]["files"], 0);
    assert_eq!(repo.findings(&["--base", "HEAD"]), ["A.java:4"]);
    refuses(&repo, &["-a"]);
}

#[test]
fn links_and_submodules_are_not_java_whatever_their_names() {
    let repo = Sandbox::hooked();
    let blob = repo.write("../text", leaky("A")).git(&["hash-object", "-w", "../text"]);
    let commit = repo.git(&["rev-parse", "HEAD"]);
    for entry in [format!("120000,{blob},Link.java"), format!("160000,{commit},Module.java")] {
        repo.git(&["update-index", "--add", "--cacheinfo", &entry]);
    }
    accepts(&repo, &[]);
    assert_eq!(repo.findings(&["--rev", "HEAD"]), NONE);
}

#[test]
fn a_file_can_become_a_folder_and_back() {
    let repo = Sandbox::hooked();
    repo.write("A.java", tidy("A")).write("b", "").commit("Add");
    repo.git(&["rm", "-q", "A.java", "b"]);
    repo.write("A.java/B.java", leaky("B"))
        .write("b/C.java", leaky("C"))
        .write("b.java", leaky("b"))
        .git(&["add", "-A"]);
    assert_eq!(repo.findings(&["--staged"]), ["A.java/B.java:4", "b.java:4", "b/C.java:4"]);
}

#[test]
fn a_submodule_has_hooks_of_its_own() {
    let repo = Sandbox::hooked();
    repo.git(&["clone", "-q", ".", "../library"]);
    repo.git(&["-c", "protocol.file.allow=always", "submodule", "add", "-q", "../library", "library"]);
    repo.at("library").fixonce(&["init"]).exits(0);
    works_in(&repo.at("library"));
}

#[test]
fn line_ends_converted_by_git_change_no_line_number() {
    let repo = Sandbox::hooked();
    repo.git(&["config", "core.autocrlf", "true"]);
    repo.write("A.java", leaky("A").replace('\n', "\r\n"));
    repo.git(&["add", "A.java"]);
    refuses(&repo, &[]).says("A.java:4:22");
    repo.commit("Leak anyway");
    assert_eq!(repo.write("A.java", leaky("A").replace('\n', "\r\n")).findings(&["--base", "HEAD"]), NONE);
}

#[test]
fn a_merge_is_blamed_only_for_what_neither_side_had() {
    let repo = Sandbox::hooked();
    repo.write("Both.java", class("Both", "")).commit("Add");
    repo.git(&["switch", "-qc", "topic"]);
    repo.write("Both.java", class("Both", &leaking_method("theirs")))
        .write("Theirs.java", leaky("Theirs"))
        .commit("Topic");
    repo.git(&["switch", "-q", "main"]);
    repo.write("Both.java", class("Both", &leaking_method("ours"))).commit("Main");
    repo.try_git(&["merge", "topic"]).exits(1);
    repo.fixonce(&["check", "--staged"]).exits(0).prints("merge conflict");

    let resolved = leaking_method("ours") + &leaking_method("theirs");
    stage(&repo, "Both.java", class("Both", &(resolved.clone() + &leaking_method("fresh"))));
    assert_eq!(repo.findings(&["--staged"]), ["Both.java:12"]);
    refuses(&repo, &[]);
    stage(&repo, "Both.java", class("Both", &resolved));
    accepts(&repo, &[]);
}

#[test]
fn a_squash_is_an_ordinary_commit() {
    let repo = Sandbox::hooked();
    repo.git(&["switch", "-qc", "topic"]);
    repo.write("A.java", leaky("A")).commit("Topic");
    repo.git(&["switch", "-q", "main"]);
    repo.git(&["merge", "--squash", "topic"]);
    refuses(&repo, &[]);
}

#[test]
fn under_the_pre_commit_framework_names_mean_what_its_variables_say() {
    let repo = Sandbox::repository();
    repo.write("Old.java", leaky("Old"))
        .write("gen/Made.java", leaky("Made"))
        .write("fixonce.toml", "exclude = ['gen']");
    repo.commit("Add");
    repo.write("New.java", leaky("New")).commit("More");
    let hook = |variables: &[(&str, &str)]| {
        let mut command = repo.command(BINARY);
        Run::of(command.args(["hook", "pre-commit", "Old.java", "New.java", "gen/Made.java"]).envs(variables.to_vec()))
    };
    hook(&[]).exits(1).prints("Old.java:4").prints("New.java:4").omits("Made.java");
    hook(&[("GIT_INDEX_FILE", ".git/index")]).exits(0).stays_silent();
    hook(&[("PRE_COMMIT_FROM_REF", "main~1"), ("PRE_COMMIT_TO_REF", "HEAD")])
        .exits(1)
        .prints("New.java")
        .omits("Old.java");
}
