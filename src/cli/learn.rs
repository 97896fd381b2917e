//! The `learn` command.

use anyhow::Result;

use super::workspace::Workspace;
use crate::git::Commit;

/// Proposes the rules of a commit that was just made and is tagged as a misuse fix. Stages and commits nothing.
pub fn after_commit(_workspace: &Workspace, _commit: &Commit) -> Result<()> {
    todo!()
}
