//! What a check yields. Reports have their own wire types.

use std::sync::Arc;

use crate::java::Position;
use crate::rule::{Level, Rule};

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: Arc<Rule>,
    pub level: Level,
    pub message: String,
    pub path: String,
    /// The call at fault.
    pub place: Label,
    /// Other code that takes part.
    pub related: Vec<Label>,
    /// As `MethodHead::label`.
    pub method: String,
    /// The index of that method in its file.
    pub method_index: usize,
    pub apis: Vec<String>,
    pub distance: f64,
    /// The other rules that found the same mistake.
    pub also: Vec<String>,
    /// The same across moves of lines and changes of layout; distinct within a file.
    pub fingerprint: String,
    /// What the faulty call looks like, blind to local names: pairs findings across two versions of a method.
    pub shape: u64,
}

/// A stretch of one line of code, and what to say about it.
#[derive(Clone, Debug)]
pub struct Label {
    pub start: Position,
    /// Exclusive.
    pub end_column: u32,
    /// The whole line.
    pub code: String,
    pub text: String,
}

/// Code that was not checked.
#[derive(Clone, Debug)]
pub struct Skip {
    pub path: String,
    pub method: Option<String>,
    pub line: Option<u32>,
    pub reason: String,
}

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub findings: Vec<Finding>,
    pub skipped: Vec<Skip>,
    pub methods: usize,
}

/// Makes one finding of those that several rules made of one mistake, and sorts by path and position.
pub fn merge(mut findings: Vec<Finding>) -> Vec<Finding> {
    fn place(finding: &Finding) -> (&str, Position, u32) {
        (&finding.path, finding.place.start, finding.place.end_column)
    }
    findings.sort_by(|a, b| {
        let by_rank = || b.level.cmp(&a.level).then(a.distance.total_cmp(&b.distance)).then(a.rule.id.cmp(&b.rule.id));
        place(a).cmp(&place(b)).then_with(by_rank)
    });
    findings.dedup_by(|other, kept| {
        let is_same = place(other) == place(kept);
        if is_same {
            let rules = std::iter::once(other.rule.id.clone()).chain(other.also.drain(..));
            kept.also.extend(rules.filter(|id| *id != kept.rule.id));
            kept.also.sort();
            kept.also.dedup();
            other.apis.retain(|api| !kept.apis.contains(api));
            kept.apis.append(&mut other.apis);
        }
        is_same
    });
    findings
}
