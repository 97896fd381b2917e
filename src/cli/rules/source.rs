//! The address of a repository of rules, as users write it: `URL[@REV]`.

#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    pub url: String,
    /// None follows the default branch.
    pub revision: Option<String>,
}

impl Source {
    /// An `@` before the path, as in `git@host:rules`, belongs to the address.
    pub fn parse(text: &str) -> Self {
        let path_start = match text.split_once("://") {
            Some((_, rest)) => text.len() - rest.len() + rest.find('/').unwrap_or(rest.len()),
            None => text.find(':').unwrap_or(0),
        };
        match text.rsplit_once('@').filter(|(url, _)| url.len() > path_start) {
            Some((url, revision)) => {
                Self { url: url.to_owned(), revision: (!revision.is_empty()).then(|| revision.to_owned()) }
            }
            None => Self { url: text.to_owned(), revision: None },
        }
    }

    /// The address without a web login, which must reach neither a commit nor a log.
    pub fn public_url(&self) -> String {
        let Some((scheme @ ("http" | "https"), rest)) = self.url.split_once("://") else { return self.url.clone() };
        let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        format!("{scheme}://{}{path}", authority.rsplit('@').next().unwrap_or(authority))
    }

    /// The repository's name, fit for a folder.
    pub fn name(&self) -> String {
        let path = self.url.trim_end_matches(['/', '\\']).trim_end_matches(".git").trim_end_matches(['/', '\\']);
        let last = path.rsplit(['/', '\\', ':']).next().unwrap_or(path);
        last.trim_start_matches('.').replace(|c| !is_name_character(c), "-")
    }
}

pub fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || "-_.".contains(character)
}

#[cfg(test)]
mod tests {
    use super::Source;

    #[test]
    fn the_revision_is_told_from_a_login() {
        let cases = [
            ("git@example.org:team/rules.git", "git@example.org:team/rules.git", None),
            ("git@example.org:team/rules.git@v1", "git@example.org:team/rules.git", Some("v1")),
            ("ssh://git@example.org:22/rules", "ssh://git@example.org:22/rules", None),
            ("https://me:s3cret@example.org/rules@release/2", "https://example.org/rules", Some("release/2")),
            ("file:///srv/rules/.git@0a1b2c3", "file:///srv/rules/.git", Some("0a1b2c3")),
            ("../rules/@", "../rules/", None),
            (r"C:\work\rules@main", r"C:\work\rules", Some("main")),
        ];
        for (text, url, revision) in cases {
            let source = Source::parse(text);
            assert_eq!((&*source.public_url(), source.revision.as_deref(), &*source.name()), (url, revision, "rules"));
        }
    }
}
