//! What holds for every command.

use crate::support::Sandbox;

#[test]
fn a_wrong_argument_is_a_failure_and_help_is_not() {
    let folder = Sandbox::folder();
    folder.fixonce(&["--no-such-flag"]).exits(2).says("--no-such-flag");
    folder.fixonce(&["--help"]).exits(0).prints("Exit status");
}

#[test]
fn completions_name_the_commands() {
    Sandbox::folder().fixonce(&["completions", "bash"]).exits(0).prints("completions");
}
