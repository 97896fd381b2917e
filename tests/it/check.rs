//! `check` on whole files: on disk, in a commit, and its options.

use std::io::{Cursor, Write};
use std::process::Stdio;

use crate::support::java::{LEAK, careless, class, gate_rule, leaky, tidy};
use crate::support::{BINARY, NONE, Run, Sandbox};

#[test]
fn outside_git_paths_count_from_the_working_directory() {
    let folder = Sandbox::folder();
    folder.write("a b/Café.java", leaky("Café")).write("Tidy.java", tidy("Tidy"));
    folder.write("../elsewhere/Far.java", leaky("Far"));
    assert_eq!(folder.findings(&[]), ["a b/Café.java:4"]);
    assert_eq!(folder.findings(&["./a b/", "a b/../a b/Café.java"]), ["a b/Café.java:4"]);
    assert_eq!(folder.findings(&[folder.path("a b").to_str().unwrap()]), ["a b/Café.java:4"]);
    assert_eq!(folder.findings(&["../elsewhere"]), ["../elsewhere/Far.java:4"]);
    folder.fixonce(&["check"]).exits(1).prints(LEAK);
    folder.fixonce(&["check", "Tidy.java"]).exits(0);
    folder.fixonce(&["check", "--staged"]).exits(2).says("not a git repository");
}

#[test]
fn in_a_subfolder_that_folder_is_checked_and_paths_count_from_the_root() {
    let repo = Sandbox::repository();
    repo.write("one/A.java", leaky("A")).write("two/B.java", leaky("B")).commit("Add");
    for mode in [&[][..], &["--rev", "HEAD"]] {
        assert_eq!(repo.at("one").findings(mode), ["one/A.java:4"]);
        assert_eq!(repo.at("one").findings(&[mode, &["../two/B.java"]].concat()), ["two/B.java:4"]);
    }
}

#[test]
fn a_path_or_a_revision_that_does_not_exist_is_an_error() {
    let repo = Sandbox::repository();
    repo.write("A.java", tidy("A")).commit("Add");
    repo.write("Later.java", tidy("Later"));
    for mode in [&[][..], &["--rev", "HEAD"], &["--staged"], &["--base", "HEAD"]] {
        repo.fixonce(&[&["check", "Nope.java"], mode].concat()).exits(2).says("Nope.java: no such file");
    }
    repo.fixonce(&["check", "--rev", "HEAD", "Later.java"]).exits(2).says("in that commit");
    repo.fixonce(&["check", "--rev", "mian"]).exits(2).says("`mian` is not a commit");
    repo.fixonce(&["check", "--base", "HEAD^"]).exits(2).says("`HEAD^` is not a commit");
}

#[test]
fn a_commit_is_read_from_git_in_bare_and_unpopulated_clones_too() {
    let repo = Sandbox::repository();
    repo.write("A.java", tidy("A")).commit("Add");
    repo.write("A.java", leaky("A"))
        .write("B.java", careless("B"))
        .write("rules/gate.toml", gate_rule("gate", "error"));
    repo.commit("Break");
    repo.git(&["tag", "-am", "A release", "v1"]);
    repo.git(&["clone", "-q", "--bare", ".", "../bare.git"]);
    repo.git(&["clone", "-q", "--no-checkout", ".", "../empty"]);
    repo.write("A.java", tidy("A"));
    for clone in [repo.at("."), repo.at(".git"), repo.at("../bare.git"), repo.at("../empty")] {
        assert_eq!(clone.findings(&["--rev", "v1"]), ["A.java:4", "B.java:3"]);
        assert_eq!(clone.findings(&["--rev", "v1", "A.java"]), ["A.java:4"]);
        assert_eq!(clone.findings(&["--rev", "HEAD^"]), NONE);
        assert_eq!(clone.findings(&["--base", "HEAD^", "--rev", "HEAD"]), ["A.java:4", "B.java:3"]);
    }
    repo.at("../bare.git").fixonce(&["check"]).exits(2).says("--rev HEAD");
}

#[test]
fn base_means_the_merge_base_up_to_the_files_on_disk() {
    let repo = Sandbox::repository();
    repo.write("Old.java", leaky("Old"))
        .write("Edited.java", tidy("Edited"))
        .write(".gitignore", "out/\n")
        .commit("Add");
    repo.git(&["branch", "topic"]);
    repo.write("Old.java", tidy("Old")).commit("Fix on main");
    repo.git(&["switch", "-q", "topic"]);
    repo.write("Committed.java", leaky("Committed")).commit("Leak");
    repo.write("Edited.java", leaky("Edited"))
        .write("Untracked.java", leaky("U"))
        .write("out/Ignored.java", leaky("I"));
    assert_eq!(repo.findings(&["--base", "main"]), ["Committed.java:4", "Edited.java:4", "Untracked.java:4"]);
    assert_eq!(repo.findings(&["--base", "main", "Edited.java"]), ["Edited.java:4"]);
    assert_eq!(repo.findings(&["--base", "main", "--rev", "HEAD"]), ["Committed.java:4"]);
}

#[test]
fn a_shallow_clone_names_the_remedy() {
    let repo = Sandbox::repository();
    repo.write("A.java", leaky("A")).commit("Add");
    repo.git(&["branch", "old"]);
    repo.commit("Second");
    repo.git(&[
        "clone",
        "-q",
        "--depth=1",
        "--no-single-branch",
        &format!("file://{}", repo.root().display()),
        "../shallow",
    ]);
    for base in ["HEAD^", "origin/old"] {
        repo.at("../shallow").fixonce(&["check", "--base", base]).exits(2).says("git fetch --unshallow");
    }
}

#[test]
fn a_partial_clone_fetches_what_it_lacks_or_says_what_went_unchecked() {
    let repo = Sandbox::repository();
    repo.write("A.java", leaky("A")).commit("Add");
    repo.write("A.java", leaky("A").replace("first", "edited")).commit("Edit");
    repo.git(&["config", "uploadpack.allowFilter", "true"]);
    for name in ["../online", "../offline"] {
        repo.git(&["clone", "-q", "--filter=blob:none", &format!("file://{}", repo.root().display()), name]);
    }
    assert_eq!(repo.at("../online").findings(&["--base", "HEAD^"]), NONE);
    assert_eq!(repo.at("../online").findings(&["--rev", "HEAD^"]), ["A.java:4"]);

    let offline = repo.at("../offline");
    offline.git(&["remote", "set-url", "origin", "../gone"]);
    offline.fixonce(&["check", "--base", "HEAD^"]).exits(0).prints("earlier version cannot be read");
    offline.fixonce(&["check", "--rev", "HEAD^"]).exits(0).prints("is not in this clone");
}

#[test]
fn ignored_files_and_other_repositories_are_left_out_but_tracked_files_are_not() {
    let repo = Sandbox::repository();
    repo.write(".gitignore", "build/\n").write("build/Kept.java", leaky("Kept")).write(".mvn/Dot.java", leaky("Dot"));
    repo.git(&["add", "-f", "build/Kept.java"]);
    repo.write("build/Made.java", leaky("Made"));
    repo.at("nested").write("Theirs.java", leaky("Theirs")).git(&["init", "-q"]);
    assert_eq!(repo.findings(&[]), [".mvn/Dot.java:4", "build/Kept.java:4"]);
    assert_eq!(repo.findings(&["build/Made.java", "nested"]), ["build/Made.java:4", "nested/Theirs.java:4"]);
}

#[test]
fn level_and_fail_on_are_independent() {
    let folder = Sandbox::folder();
    folder.write("A.java", careless("A")).write("rules/gate.toml", gate_rule("gate", "note"));
    folder.fixonce(&["check"]).exits(0).omits("[gate]");
    folder.fixonce(&["check", "--level", "note"]).exits(0).prints("note[gate]");
    folder.fixonce(&["check", "--level", "note", "--fail-on", "note"]).exits(1);
    folder.fixonce(&["check", "--level", "error", "--fail-on", "note"]).exits(1).omits("[gate]");
    folder.write("B.java", leaky("B")).fixonce(&["check", "--fail-on", "never"]).exits(0).prints(LEAK);
    folder.fixonce(&["check", "--threshold", "2"]).exits(2).says("from 0 to 1");
}

#[test]
fn broken_java_is_listed_as_skipped_and_can_fail_the_run() {
    let folder = Sandbox::folder();
    folder.write("A.java", class("A", "void broken() { int x = ; }")).write("B.java", leaky("B"));
    let report = folder.report(&[]);
    assert_eq!(report["skipped"][0]["path"], "A.java");
    assert_eq!(report["findings"][0]["path"], "B.java");
    folder.fixonce(&["check", "A.java"]).exits(0).prints("skipped");
    folder.fixonce(&["check", "A.java", "--fail-on-skip"]).exits(2).prints("skipped").says("--fail-on-skip");
}

#[test]
fn the_report_is_the_same_for_any_number_of_threads() {
    let folder = Sandbox::folder();
    for number in 0..40 {
        folder.write(&format!("p{}/C{number}.java", number % 7), leaky(&format!("C{number}")));
    }
    let with = |threads| {
        Run::of(folder.command(BINARY).args(["check", "--format", "json"]).env("RAYON_NUM_THREADS", threads)).exits(1)
    };
    assert_eq!(with("1").json()["findings"].as_array().unwrap().len(), 40);
    assert_eq!(with("1").stdout, with("5").stdout);
}

#[test]
fn output_goes_to_a_file_or_the_failure_is_named() {
    let folder = Sandbox::folder();
    folder.write("A.java", leaky("A"));
    folder.fixonce(&["check", "--format", "sarif", "--output", "out/report.sarif"]).exits(1).stays_silent();
    assert!(folder.read("out/report.sarif").contains(LEAK));
    folder.fixonce(&["check", "--output", "A.java/report"]).exits(2).says("cannot write A.java/report");
}

#[test]
fn a_closed_pipe_keeps_the_exit_status() {
    let folder = Sandbox::folder();
    folder.write("A.java", leaky("A"));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Run::of(folder.command(BINARY).arg("check").stdout(Stdio::from(writer))).exits(1).stays_silent();
}

#[test]
fn a_faulty_classpath_is_named() {
    let folder = Sandbox::folder();
    folder.write("A.java", leaky("A")).write("lib/bad.jar", "not a zip");
    folder.fixonce(&["check", "--classpath", "nope.jar"]).exits(2).says("nope.jar");
    folder.fixonce(&["check", "--classpath", "lib/*"]).exits(2).says("bad.jar");
    folder.write("fixonce.toml", "classpath = [\"target/libs\"]");
    folder.fixonce(&["check"]).exits(1).says("classpath target/libs is missing");
}

#[test]
fn a_jar_tells_what_a_type_inherits_from() {
    // The class file of `public class lib.Side extends acme.Gate { }`.
    let class_file = b"\xca\xfe\xba\xbe\0\0\0\x34\0\x05\x01\0\x08lib/Side\x07\0\x01\x01\0\x09acme/Gate\x07\0\x03\
                       \0\x21\0\x02\0\x04\0\0\0\0\0\0\0\0";
    let mut jar = zip::ZipWriter::new(Cursor::new(Vec::new()));
    jar.start_file("lib/Side.class", zip::write::SimpleFileOptions::default()).unwrap();
    jar.write_all(class_file).unwrap();
    let folder = Sandbox::folder();
    folder.write("jars/deep/side.jar", jar.finish().unwrap().into_inner());
    folder.write("A.java", careless("A").replace("acme.", "lib.").replace("Gate", "Side"));
    folder.write("rules/gate.toml", gate_rule("gate", "error"));
    assert_eq!(folder.findings(&[]), NONE);
    assert_eq!(folder.findings(&["--classpath", "jars/deep/side.jar"]), ["A.java:3"]);
    assert_eq!(folder.write("fixonce.toml", "classpath = ['jars']").findings(&[]), ["A.java:3"]);
}

#[test]
fn a_skipped_method_does_not_count_as_checked() {
    let report =
        Sandbox::folder().write("A.java", "class A { void sound() { } void broken() { int = ; } }").report(&[]);
    assert_eq!((&report["stats"]["methods"], report["skipped"].as_array().unwrap().len()), (&1.into(), 1));
}
