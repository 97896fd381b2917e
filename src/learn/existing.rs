//! Relates a fix to the rules that there already are.

use std::sync::Arc;

use super::alignment::Alignment;
use super::draft::Draft;
use super::probe::{fires_on, misuses};
use crate::detect::{self, Pattern};
use crate::rule::{Api, Detector, Rule};

/// A rule that reports the misuse which a change fixes.
#[derive(Clone)]
pub struct Known {
    pub rule: Arc<Rule>,
    pub relation: Relation,
}

#[derive(Clone)]
pub enum Relation {
    /// It also accepts the fix.
    Covers,
    /// It accepts the fix in this next version.
    Extended(Box<Rule>),
}

impl Known {
    pub(super) fn among(existing: &[Arc<Rule>], change: &Alignment, draft: &Draft, learnt: &Rule) -> Option<Known> {
        let calls = || draft.before.calls.iter().filter_map(|&step| change.before.call(step));
        let is_anchored_here = |name: &String| {
            Api::parse(name).is_some_and(|api| calls().any(|it| api.matches(change.before.unit(), &change.before, it)))
        };
        let candidates = existing
            .iter()
            .filter(|rule| rule.detector == Detector::Structure && rule.anchor.iter().any(is_anchored_here));
        let mut known: Vec<Known> = candidates
            .filter_map(|rule| Some(Known { rule: rule.clone(), relation: relation(rule, change, draft, learnt)? }))
            .collect();
        known.sort_by_key(|known| !matches!(known.relation, Relation::Covers));
        known.into_iter().next()
    }
}

/// Whether an existing rule on the same call reports a learnt rule's misuse and accepts its fix.
pub fn is_reported_by(learnt: &Rule, existing: &[Arc<Rule>]) -> bool {
    let names =
        |rule: &Rule| rule.anchor.iter().filter_map(|name| Api::parse(name)).map(|api| api.name).collect::<Vec<_>>();
    let mut alike = existing.iter().filter(|rule| names(rule).iter().any(|name| names(learnt).contains(name)));
    alike.any(|rule| fires_on(rule, &learnt.misuse.java) && learnt.fix.iter().any(|fix| !fires_on(rule, &fix.java)))
}

fn relation(rule: &Rule, change: &Alignment, draft: &Draft, learnt: &Rule) -> Option<Relation> {
    let pattern = Pattern::compile(rule).ok()?;
    let old = misuses(&pattern, change.before);
    old.iter().find(|steps| steps.contains(&draft.anchor))?;
    if misuses(&pattern, change.after).len() < old.len() {
        return Some(Relation::Covers);
    }
    // One call can be at fault in two ways; closing a reader does nothing for its charset.
    let ours = Pattern::compile(learnt).ok()?;
    if pattern.is_about_release() != ours.is_about_release() || !pattern.has_requirements() {
        return None;
    }
    let mut extended = Rule { version: rule.version.saturating_add(1), ..rule.clone() };
    extended.add_alternative(learnt);
    let is_accepted = misuses(&Pattern::compile(&extended).ok()?, change.after).len() < old.len();
    (is_accepted && detect::self_test(&Arc::new(extended.clone())).ok()?.is_empty())
        .then(|| Relation::Extended(Box::new(extended)))
}
