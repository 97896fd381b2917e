//! Finds the methods that a manifest names in a folder of clones.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result, anyhow};

use super::manifest::Site;
use super::plan::{Case, Version};
use crate::cli::workers;
use crate::git::{Repository, Snapshot};
use crate::java::{Libraries, Project, SourceFile, Unit};
use crate::report::harmless;

pub struct Clones {
    repositories: BTreeMap<String, Repository>,
    libraries: Libraries,
}

impl Clones {
    /// Opens the clone of every site, so that a missing one stops the run before it starts.
    pub fn open<'a>(folder: &Path, sites: impl Iterator<Item = &'a Site>) -> Result<Self> {
        let names: BTreeSet<&String> = sites.map(|site| &site.repo).collect();
        let repositories = names.into_iter().map(|name| {
            let flat = folder.join(name.replace('/', "+"));
            let places = [flat.join("repo"), flat.clone(), folder.join(name)];
            let clone = places.iter().find_map(|place| Repository::open(place).ok());
            let missing = || harmless(&format!("there is no clone of {name}; clone it into {}", flat.display()));
            Ok((name.clone(), clone.with_context(missing)?))
        });
        Ok(Clones { repositories: repositories.collect::<Result<_>>()?, libraries: Libraries::default() })
    }

    /// Runs `work` on a case's file, within its project, and on the index of its method.
    pub fn with_method<T>(&self, case: &Case, work: impl FnOnce(&Unit, usize) -> Result<T>) -> Result<T> {
        let result = workers::isolate(|| {
            let (snapshot, file) = self.read(&case.site, case.version)?;
            let method = self.find_method(case, &file)?;
            work(&Project::new(&snapshot, &self.libraries).open(&file), method)
        });
        result.map_err(|reason| anyhow!(reason))?
    }

    fn read(&self, site: &Site, version: Version) -> Result<(Snapshot<'_>, SourceFile)> {
        let repository = self.repositories.get(&site.repo).context("its clone is not open")?;
        let commit = repository.resolve(&site.commit)?;
        let (mut snapshot, mut path) = (repository.at_commit(commit)?, site.path.clone());
        if version == Version::BeforeFix {
            let parent = *repository.commit(commit)?.parents.first().context("the commit has no parent")?;
            let before = repository.at_commit(parent)?;
            if !before.contains(&path)? {
                let rename = snapshot.changes_since(&before)?.into_iter().find(|change| change.path() == path);
                path = rename.and_then(|change| change.old).map_or(path, |old| old.path);
            }
            snapshot = before;
        }
        let file = SourceFile::parse(&path, &snapshot.read(&path)?.context("there is no such file")?)?;
        Ok((snapshot, file))
    }

    fn find_method(&self, case: &Case, file: &SourceFile) -> Result<usize> {
        let named = |query: &str| -> Vec<usize> {
            (0..file.methods().len()).filter(|&index| file.methods()[index].is_named(query)).collect()
        };
        let mut candidates = named(&case.site.method);
        if candidates.is_empty() && case.version == Version::BeforeFix {
            // The fix may have changed the parameters.
            candidates = named(case.site.method.split('(').next().unwrap_or_default());
        }
        let other_version = match case.version {
            Version::BeforeFix => Some(Version::AfterFix),
            Version::AfterFix => Some(Version::BeforeFix),
            Version::Labelled { .. } => None,
        };
        if let Some(version) = other_version.filter(|_| candidates.len() > 1) {
            // Of several methods by that name, a fix means one that it changed.
            let (_, other) = self.read(&case.site, version)?;
            let is_kept = |hash| other.methods().iter().any(|method| method.token_hash == hash);
            candidates.sort_by_key(|&index| is_kept(file.methods()[index].token_hash));
        }
        candidates.first().copied().context("there is no such method")
    }
}
