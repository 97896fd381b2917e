//! Finds likely misuse fixes in untagged history, and ranks what they teach.

use std::collections::{BTreeMap, BTreeSet};

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::draft::Kind;
use super::lesson::Lesson;
use super::print::words;
use super::proposal::{Proposal, Provenance};
use super::trial::{Corpus, Evidence};
use crate::rule::Rule;

/// A file with more changed lines than this was reworked, not fixed.
const MOST_CHANGED_LINES: usize = 60;

/// A lesson, with the commit that taught it.
pub struct Clue {
    pub lesson: Lesson,
    pub provenance: Provenance,
    /// How many lessons that commit gave in all.
    pub among: usize,
}

pub struct Mined {
    pub proposal: Proposal,
    pub commits: usize,
}

fn has_stem(message: &str, stems: &str) -> bool {
    words(message).iter().any(|word| stems.split(' ').any(|stem| word.starts_with(stem)))
}

/// Whether a commit message leaves room for a fix.
pub fn is_likely_fix(message: &str) -> bool {
    let subject = message.lines().next().unwrap_or_default();
    !has_stem(
        subject,
        "revert merge javadoc typo formatting reformat whitespace rename copyright license licence spelling changelog",
    )
}

pub fn is_small_edit(before: &[u8], after: &[u8]) -> bool {
    let lines = |bytes| <[u8]>::split(bytes, |&byte| byte == b'\n').map(<[u8]>::trim_ascii).collect::<Vec<_>>();
    let (old, new) = (lines(before), lines(after));
    let size = |operation: &DiffOp| {
        if matches!(operation, DiffOp::Equal { .. }) {
            0
        } else {
            operation.old_range().len().max(operation.new_range().len())
        }
    };
    old.len().abs_diff(new.len()) <= MOST_CHANGED_LINES
        && capture_diff_slices(Algorithm::Myers, &old, &new).iter().map(size).sum::<usize>() <= MOST_CHANGED_LINES
}

/// The words by which a message names this kind of fault.
fn symptoms(kind: Kind) -> &'static str {
    match kind {
        Kind::NullCheck => "npe null",
        Kind::Release | Kind::CallAfter | Kind::Rollback => {
            "leak clos releas dispos finally unlock logout free resource"
        }
        Kind::Lock | Kind::Loop => "synchroniz concurren race thread deadlock",
        Kind::Exception => "exception catch",
        Kind::StateCheck | Kind::ResultCheck | Kind::VersionCheck => "exception check bound empty crash",
        Kind::Replacement | Kind::Constant | Kind::Operand => {
            "locale turkish charset encoding overflow insecure deprecat"
        }
        Kind::IgnoredResult => "ignor return result",
        Kind::CallBefore | Kind::Order | Kind::Redundant | Kind::SuperCall => "before twice order flush super",
    }
}

impl Clue {
    /// How much this one commit says, from 0 to 1.
    fn weight(&self) -> f64 {
        let message = &self.provenance.message;
        let said = match self.lesson.kind {
            Some(kind) if has_stem(message, symptoms(kind)) => 1.0,
            _ if has_stem(message, "fix bug fail error wrong broken incorrect exception crash") => 0.5,
            _ => 0.25,
        };
        said / (self.among as f64).sqrt()
    }
}

/// The best `limit` rules. One that several commits teach, and that today's code mostly obeys, comes first.
pub fn rank(clues: Vec<Clue>, corpus: &Corpus, limit: usize) -> Vec<Mined> {
    let mut groups: BTreeMap<(String, Vec<String>, String), Vec<Clue>> = BTreeMap::new();
    for clue in
        clues.into_iter().filter(|clue| !clue.lesson.is_weak && !clue.lesson.is_private && clue.lesson.known.is_none())
    {
        let rule = &clue.lesson.forms[0];
        groups.entry((rule.id.clone(), rule.anchor.clone(), rule.title.clone())).or_default().push(clue);
    }
    let mut groups: Vec<Vec<Clue>> = groups.into_values().collect();
    groups.iter_mut().for_each(|group| group.sort_by(|a, b| b.weight().total_cmp(&a.weight())));
    let rules: Vec<_> =
        groups.iter().map(|group| (&group[0].lesson.forms[0], group[0].lesson.replacement.as_ref())).collect();
    let evidence = corpus.try_rules(&rules);
    let mut scored: Vec<(f64, Mined)> =
        groups.iter().zip(evidence).filter_map(|(group, evidence)| mined(group, evidence)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut anchors = BTreeSet::new();
    scored
        .into_iter()
        .map(|(_, mined)| mined)
        .filter(|it| anchors.insert(it.proposal.rule.anchor.clone()))
        .take(limit)
        .collect()
}

fn mined(group: &[Clue], evidence: Evidence) -> Option<(f64, Mined)> {
    let mut weights: BTreeMap<&Option<String>, f64> = BTreeMap::new();
    for clue in group {
        weights.entry(&clue.provenance.commit).or_insert_with(|| clue.weight());
    }
    let (flagged, correct) = (evidence.flagged.len() as f64, evidence.correct as f64);
    let agreement = correct / (correct + flagged + 1.0);
    // Any edit looks like a replaced call or an added one; few but fixes look like a null check or a release.
    let telling = match group[0].lesson.kind? {
        Kind::NullCheck | Kind::Release | Kind::SuperCall => 1.0,
        Kind::StateCheck
        | Kind::ResultCheck
        | Kind::VersionCheck
        | Kind::IgnoredResult
        | Kind::CallAfter
        | Kind::Lock => 0.5,
        _ => 0.15,
    };
    let score = telling * weights.values().sum::<f64>().sqrt() * agreement.powi(3);
    let mut rule: Rule = group[0].lesson.forms[0].clone();
    group[0].provenance.sign(&mut rule);
    let proposal = Proposal { rule, evidence: Some(evidence), caveat: None, known: None };
    (agreement >= 0.5).then_some((score, Mined { proposal, commits: weights.len() }))
}
