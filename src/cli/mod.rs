//! Commands, configuration and hooks.

use std::{ffi::OsString, process::ExitCode};

/// Runs fixonce with a command line, program name first, and returns its exit status.
pub fn run(_arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    todo!()
}
