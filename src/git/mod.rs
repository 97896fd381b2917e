//! Index, trees, diffs and messages. The only module that names gix.
//!
//! What gix cannot do (references in a reftable, objects that a partial clone left on the server) goes to
//! the git command. Paths are relative to the repository's root and use `/`.

mod changes;
mod command;
mod disk;
mod history;
mod objects;
mod remote;
mod snapshot;
mod state;
mod tree;

pub use changes::Change;
pub use history::Commit;
pub use snapshot::{File, Snapshot};

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// Names a commit, a tree or a blob. It prints in full; `to_hex_with_len` abbreviates.
pub type Id = gix::ObjectId;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("`{0}` is not a commit of this repository; check the spelling, or fetch it")]
    UnknownRevision(String),
    #[error("`{0}` is not a commit of this shallow clone; fetch more history (`git fetch --unshallow`)")]
    BeyondShallow(String),
    #[error("object {0} is not in this clone and could not be fetched; fetch it, or use a full clone")]
    MissingObject(Id),
    #[error("cannot read {path}: {cause}")]
    Disk { path: String, cause: std::io::Error },
    #[error("`git {command}` failed: {cause}")]
    Command { command: String, cause: String },
    #[error("cannot read the git repository: {0}")]
    Repository(String),
}

impl From<gix::Error> for Error {
    fn from(error: gix::Error) -> Self {
        Self::Repository(error.iter_errors().map(ToString::to_string).collect::<Vec<_>>().join(": "))
    }
}

/// Shared between threads.
pub struct Repository {
    shared: gix::ThreadSafeRepository,
    /// A handle serves one thread at a time, and keeps its cache of delta bases for the next.
    idle_handles: Mutex<Vec<gix::Repository>>,
    trees: Mutex<tree::Cache>,
    /// The remote that a partial clone fetches from; none once that has failed.
    promisor: Mutex<Option<String>>,
    shallow_boundary: OnceLock<Vec<Id>>,
    work_tree: Option<PathBuf>,
    git_dir: PathBuf,
    /// Whether the git command finds this repository by itself.
    is_discovered: bool,
    has_reftable: bool,
    is_sparse: bool,
}

const DELTA_CACHE_BYTES: usize = 16 << 20;

impl Repository {
    /// The repository that git would use in the working directory, `GIT_DIR` and `GIT_INDEX_FILE` included.
    pub fn discover(working_directory: &Path) -> Result<Option<Self>> {
        use gix::discover::upwards::{Error as Search, Options};
        let options = Options { match_ceiling_dir_or_error: false, ..Options::default() };
        let found = gix::ThreadSafeRepository::discover_with_environment_overrides_opts(
            working_directory,
            options,
            |options, _| options,
        );
        match found {
            Ok(shared) => Ok(Some(Self::of(shared))),
            Err(error) => match error.downcast_any_ref::<Search>() {
                Some(
                    Search::NoGitRepository { .. }
                    | Search::NoGitRepositoryWithinCeiling { .. }
                    | Search::NoGitRepositoryWithinFs { .. },
                ) => Ok(None),
                _ => Err(error.into()),
            },
        }
    }

    /// The repository in exactly this folder, bare or not.
    pub fn open(folder: &Path) -> Result<Self> {
        Ok(Self { is_discovered: false, ..Self::of(gix::ThreadSafeRepository::open(folder)?) })
    }

    fn of(shared: gix::ThreadSafeRepository) -> Self {
        let handle = shared.to_thread_local();
        let config = handle.config_snapshot();
        let is_set = |key: &str| config.string(key).is_some_and(|value| value.eq_ignore_ascii_case(b"true"));
        let promisor = config.string("extensions.partialClone").map(|name| name.to_string()).or_else(|| {
            let mut remotes = handle.remote_names().into_iter().map(|name| name.to_string());
            remotes.find(|name| is_set(&format!("remote.{name}.promisor")))
        });
        // So git has it in a hook whose git directory lies apart from its files.
        let is_implied = std::env::var_os("GIT_DIR").is_some() && config.boolean("core.bare") == Some(false);
        let implied_work_tree = is_implied.then(|| handle.current_dir());
        let absolute = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        Self {
            idle_handles: Mutex::default(),
            trees: Mutex::default(),
            promisor: Mutex::new(promisor),
            shallow_boundary: OnceLock::new(),
            work_tree: handle.workdir().or(implied_work_tree).map(absolute),
            git_dir: absolute(handle.git_dir()),
            is_discovered: true,
            has_reftable: config.string("extensions.refStorage").is_some_and(|kind| kind.starts_with(b"reftable")),
            is_sparse: is_set("core.sparseCheckout"),
            shared,
        }
    }

    /// The root of the checked-out files; none in a bare repository.
    pub fn work_tree(&self) -> Option<&Path> {
        self.work_tree.as_deref()
    }

    /// Where git keeps the state of this work tree.
    pub fn git_dir(&self) -> &Path {
        &self.git_dir
    }

    fn with<T>(&self, work: impl FnOnce(&gix::Repository) -> T) -> T {
        let idle = lock(&self.idle_handles).pop();
        let handle = idle.unwrap_or_else(|| {
            let mut handle = self.shared.to_thread_local();
            let delta_cache = || gix::odb::pack::cache::lru::MemoryCappedHashmap::new(DELTA_CACHE_BYTES);
            handle.objects.set_pack_cache(move || Box::new(delta_cache()));
            handle
        });
        let result = work(&handle);
        lock(&self.idle_handles).push(handle);
        result
    }
}

/// All that is locked here is a cache, which a panic elsewhere leaves usable.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
