//! `init` installs the hooks without harming any that are there, and can be undone.

use std::fs;
use std::os::unix::fs::symlink;

use crate::support::java::{leaky, tidy};
use crate::support::{Run, Sandbox};

fn try_to_commit(repo: &Sandbox, text: String) -> Run {
    repo.write("A.java", text).git(&["add", "A.java"]);
    repo.try_git(&["commit", "-qm", "Try"])
}

/// Each hook's name with its content.
fn hooks(repo: &Sandbox) -> Vec<(String, String)> {
    let names = fs::read_dir(repo.path(".git/hooks")).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    let mut hooks: Vec<_> = names.map(|name| (name.clone(), repo.read(&format!(".git/hooks/{name}")))).collect();
    hooks.sort();
    hooks
}

/// Installs twice, tries both a refusal and the foreign hook, which prints `theirs`, and undoes it all.
#[track_caller]
fn coexists(repo: &Sandbox) {
    let before = (hooks(repo), repo.read(".git/config"));
    repo.fixonce(&["init"]).exits(0);
    let installed = hooks(repo);
    repo.fixonce(&["init"]).exits(0);
    assert_eq!(hooks(repo), installed);
    try_to_commit(repo, leaky("A")).exits(1).says("refused");
    try_to_commit(repo, tidy("A")).exits(0).says("theirs");
    repo.fixonce(&["init", "--undo"]).exits(0);
    assert_eq!((hooks(repo), repo.read(".git/config")), before);
    try_to_commit(repo, leaky("A")).exits(0).says("theirs");
}

#[test]
fn a_shell_hook_keeps_its_name() {
    for shebang in ["#!/bin/sh -eu\n", "#!/usr/bin/env bash\nset -euo pipefail\n", ""] {
        let hook = format!("{shebang}[ \"$(basename \"$0\")\" = pre-commit ] && echo theirs\nexit 0");
        coexists(Sandbox::repository().write_script(".git/hooks/pre-commit", &hook));
    }
}

#[test]
fn another_kind_of_hook_or_a_link_is_moved_aside_and_still_run() {
    coexists(Sandbox::repository().write_script(".git/hooks/pre-commit", "#!/bin/echo theirs\n"));
    let two_languages = "#!/bin/sh\nexec sed -n '3s/^# //p' \"$0\" \"$@\"\n# theirs\n";
    coexists(Sandbox::repository().write_script(".git/hooks/pre-commit", two_languages));

    let repo = Sandbox::repository();
    repo.write_script("tools/hook", "#!/bin/sh\necho theirs\n");
    symlink("../../tools/hook", repo.path(".git/hooks/pre-commit")).unwrap();
    coexists(&repo);
    assert!(repo.path(".git/hooks/pre-commit").is_symlink());
}

#[test]
fn a_foreign_hook_can_still_refuse_and_one_switched_off_stays_off() {
    let repo = Sandbox::repository();
    repo.write_script(".git/hooks/pre-commit", "#!/bin/sh\nexit 1\n").fixonce(&["init"]).exits(0);
    try_to_commit(&repo, tidy("A")).exits(1);

    let repo = Sandbox::repository();
    repo.write(".git/hooks/pre-commit", "#!/bin/sh\nexit 1\n").fixonce(&["init"]).exits(0);
    try_to_commit(&repo, leaky("A")).exits(1).says("refused");
    try_to_commit(&repo, tidy("A")).exits(0);
}

#[test]
fn a_foreign_pre_push_hook_gets_its_arguments_and_input() {
    let repo = Sandbox::repository();
    repo.write_script(".git/hooks/pre-push", "#!/bin/sh\necho \"$1 $(wc -l | tr -d ' ')\" >&2\n")
        .fixonce(&["init"])
        .exits(0);
    repo.commit("Start");
    repo.git(&["init", "-q", "--bare", "../remote.git"]);
    for lines in [2, 0] {
        let push = repo.try_git(&["push", "-q", "../remote.git", "main", "main:refs/heads/$(two)"]);
        push.exits(0).says(&format!("../remote.git {lines}"));
    }
}

#[test]
fn a_hook_that_would_break_if_moved_stops_the_whole_install() {
    let repo = Sandbox::repository();
    repo.write_script(".git/hooks/post-commit", "#!/usr/bin/env ruby\nrun(File.basename($0))\n");
    let before = hooks(&repo);
    repo.fixonce(&["init"]).exits(2).says("fixonce hook post-commit");
    assert_eq!(hooks(&repo), before);
}

#[test]
fn the_hooks_go_where_git_looks_for_them() {
    let repo = Sandbox::repository();
    repo.git(&["config", "core.hooksPath", "tools/hooks"]);
    repo.at("src").fixonce(&["init"]).exits(0);
    assert!(repo.path("tools/hooks/pre-commit").exists());
    try_to_commit(&repo, leaky("A")).exits(1).says("refused");

    let repo = Sandbox::repository();
    repo.commit("Start");
    repo.git(&["worktree", "add", "-q", "../linked"]);
    repo.at("../linked").fixonce(&["init"]).exits(0);
    try_to_commit(&repo, leaky("A")).exits(1).says("refused");
}

#[test]
fn hooks_shared_by_all_repositories_are_changed_only_on_request() {
    let repo = Sandbox::repository();
    repo.git(&["config", "--global", "core.hooksPath", "~/shared"]);
    repo.fixonce(&["init"]).exits(2).says("--global");
    assert!(!repo.path("../shared").exists());
    repo.fixonce(&["init", "--global"]).exits(0);
    try_to_commit(&repo, leaky("A")).exits(1).says("refused");
}

#[test]
fn off_the_path_the_hooks_use_the_binary_that_installed_them_or_say_so() {
    let repo = Sandbox::hooked();
    repo.write("A.java", leaky("A")).git(&["add", "A.java"]);
    let folders = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect::<Vec<_>>();
    let path = std::env::join_paths(folders.iter().filter(|folder| !folder.join("fixonce").exists())).unwrap();
    let commit = || Run::of(repo.command("git").args(["commit", "-qm", "Try"]).env("PATH", &path));
    commit().exits(1).says("refused");
    repo.git(&["config", "fixonce.binary", "/gone/fixonce"]);
    commit().exits(0).says("this commit is not checked");
}
