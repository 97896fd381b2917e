//! Tries rules on a whole project, and counts the uses that they flag and that they accept.

use aho_corasick::AhoCorasick;
use rayon::prelude::*;

use crate::detect::{Code, FileFlows, Memory, Pattern};
use crate::java::{Project, SourceFile, Sources};
use crate::rule::{Api, Rule};

/// A project's Java files.
pub struct Corpus<'a> {
    pub project: &'a Project<'a>,
    pub sources: &'a dyn Sources,
    pub paths: &'a [String],
}

#[derive(Clone, Debug, Default)]
pub struct Evidence {
    /// Where the mistake stands: paths and lines, sorted.
    pub flagged: Vec<(String, u32)>,
    pub correct: usize,
}

impl Evidence {
    /// Whether the rule flags more than it accepts, on enough uses for that to mean something.
    pub fn is_against(&self) -> bool {
        const TOO_FEW_TO_TELL: usize = 5;
        self.flagged.len() > self.correct.max(TOO_FEW_TO_TELL)
    }
}

struct Subject {
    pattern: Pattern,
    anchors: Vec<Api>,
    replacement: Option<Api>,
}

impl Corpus<'_> {
    /// The evidence for each rule, which may come with the call that replaces its anchor.
    pub(super) fn try_rules(&self, rules: &[(&Rule, Option<&Api>)]) -> Vec<Evidence> {
        let subject = |&(rule, replacement): &(&Rule, Option<&Api>)| {
            let anchors = rule.anchor.iter().filter_map(|name| Api::parse(name)).collect();
            Some(Subject { pattern: Pattern::compile(rule).ok()?, anchors, replacement: replacement.cloned() })
        };
        let subjects: Vec<Option<Subject>> = rules.par_iter().map(subject).collect();
        let names: Vec<&str> = subjects.iter().flatten().flat_map(Subject::apis).map(Api::called_name).collect();
        let mut evidence = vec![Evidence::default(); rules.len()];
        let Some(names) = AhoCorasick::new(&names).ok().filter(|_| !names.is_empty()) else { return evidence };
        let found: Vec<Vec<(usize, Evidence)>> =
            self.paths.par_iter().filter_map(|path| self.try_file(path, &subjects, &names)).collect();
        for (rule, found) in found.into_iter().flatten() {
            evidence[rule].flagged.extend(found.flagged);
            evidence[rule].correct += found.correct;
        }
        for evidence in &mut evidence {
            evidence.flagged.sort();
            evidence.flagged.dedup();
        }
        evidence
    }

    fn try_file(
        &self,
        path: &str,
        subjects: &[Option<Subject>],
        names: &AhoCorasick,
    ) -> Option<Vec<(usize, Evidence)>> {
        let bytes = self.sources.read(path)?;
        // UTF-16 has to be decoded before any name can be seen in it.
        let file = (names.is_match(&bytes) || bytes.contains(&0)).then(|| SourceFile::parse(path, &bytes).ok())??;
        let unit = self.project.open(&file);
        let flows = FileFlows::new(&unit);
        let mut found = Vec::new();
        for (index, head) in file.methods().iter().enumerate().filter(|(_, head)| head.syntax_error.is_none()) {
            let is_called = |api: &Api| {
                head.name == api.called_name()
                    || head.called_names.binary_search_by(|it| it.as_str().cmp(api.called_name())).is_ok()
            };
            for (rule, subject) in subjects.iter().enumerate() {
                let Some(subject) = subject.as_ref().filter(|subject| subject.apis().any(is_called)) else { continue };
                found.extend(flows.method(index).ok().map(|code| (rule, subject.try_method(code))));
            }
        }
        Some(found)
    }
}

impl Subject {
    fn apis(&self) -> impl Iterator<Item = &Api> {
        self.anchors.iter().chain(&self.replacement)
    }

    fn try_method(&self, code: Code) -> Evidence {
        let (pattern, file) = (&self.pattern, code.unit().file);
        code.file.renew_budget();
        let (mut evidence, mut memory) = (Evidence::default(), Memory::default());
        let mut anchors = pattern.anchors(code);
        anchors.sort_by_key(|&step| code[step].span);
        anchors.dedup_by_key(|step| code[*step].span);
        for anchor in anchors {
            match pattern.misuse_at(code, anchor, &mut memory) {
                Some(misuse) => {
                    let at = misuse.step(pattern.call_at_fault());
                    let start = code.call(at).map_or(code[at].span, |call| call.name_span).start;
                    evidence.flagged.push((file.path().into(), file.position(start).line));
                }
                None => evidence.correct += usize::from(!pattern.embeddings(code, anchor, true).is_empty()),
            }
        }
        // With nothing to add, every other use of the method or of its replacement is a correct one.
        if !pattern.has_requirements() {
            let uses = code
                .distinct_calls()
                .into_iter()
                .filter(|(_, call)| self.apis().any(|api| api.matches(code.unit(), &code, call)));
            evidence.correct = uses.count().saturating_sub(evidence.flagged.len());
        }
        evidence
    }
}
