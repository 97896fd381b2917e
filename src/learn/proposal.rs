//! Settles each lesson on the form and level that the rest of the project bears out.

use super::draft::{Doubt, Kind};
use super::existing::Known;
use super::explanation::explanation;
use super::lesson::Lesson;
use super::trial::{Corpus, Evidence};
use crate::rule::{Level, Rule};

pub struct Proposal {
    pub rule: Rule,
    /// None where the rule was not tried on a project.
    pub evidence: Option<Evidence>,
    /// Why the rule is narrower or quieter than the fix alone would make it.
    pub caveat: Option<String>,
    pub known: Option<Known>,
}

/// Where a fix came from.
#[derive(Clone, Default)]
pub struct Provenance {
    pub commit: Option<String>,
    /// The reason given with the fix tag.
    pub reason: Option<String>,
    /// The commit message without that tag.
    pub message: String,
}

impl Provenance {
    pub(super) fn sign(&self, rule: &mut Rule) {
        rule.why = self.reason.clone().or_else(|| explanation(&self.message));
        rule.origin.get_or_insert_default().commit = self.commit.clone();
    }
}

pub fn propose(lessons: Vec<Lesson>, provenance: &Provenance, corpus: Option<&Corpus>) -> Vec<Proposal> {
    let general: Vec<(&Rule, &Lesson)> = lessons.iter().map(|it| (&it.forms[0], it)).collect();
    let evidence = corpus.map(|corpus| corpus.try_rules(&general));
    let is_too_broad = |index: usize| evidence.as_ref().is_some_and(|evidence| evidence[index].is_against());
    let narrower: Vec<(usize, &Rule)> = (0..lessons.len())
        .filter(|&it| is_too_broad(it))
        .flat_map(|it| lessons[it].forms[1..].iter().map(move |form| (it, form)))
        .collect();
    let second_trial: Vec<_> = narrower.iter().map(|&(index, form)| (form, &lessons[index])).collect();
    let narrower_evidence = corpus.map(|corpus| corpus.try_rules(&second_trial)).unwrap_or_default();
    let mut proposals: Vec<Proposal> = Vec::new();
    for (index, lesson) in lessons.iter().enumerate() {
        let evidence = evidence.as_ref().filter(|_| lesson.kind.is_some()).map(|evidence| evidence[index].clone());
        let mut proposal =
            Proposal { rule: lesson.forms[0].clone(), evidence, caveat: None, known: lesson.known.clone() };
        if let Some(broad) = proposal.evidence.clone().filter(Evidence::is_against) {
            let share = format!("{} of the {} uses here", broad.flagged.len(), broad.flagged.len() + broad.correct);
            let mut forms = narrower.iter().zip(&narrower_evidence).filter(|((of, _), _)| *of == index);
            if let Some(((_, form), evidence)) = forms.find(|(_, evidence)| !evidence.is_against()) {
                (proposal.rule, proposal.evidence) = ((*form).clone(), Some(evidence.clone()));
                proposal.caveat =
                    Some(format!("it keeps more of the fix's context, since without that it would flag {share}"));
            } else {
                proposal.rule.level = Level::Note;
                proposal.caveat = Some(format!("it is only a note, since it flags {share}"));
            }
        } else if (lesson.kind, lesson.doubt) == (Some(Kind::VersionCheck), Doubt::Much) {
            proposal.rule.level = Level::Note;
            proposal.caveat =
                Some("it is only a note, since the call may merely be the fallback for old versions".into());
        } else if lesson.kind.is_none() {
            proposal.caveat =
                Some("the fix reduces to no pattern, so the rule finds only near copies of the method".into());
        }
        provenance.sign(&mut proposal.rule);
        proposals.push(proposal);
    }
    proposals
}
