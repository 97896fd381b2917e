//! Turns drafts into rules, and keeps those that tell the method before the change from the method after it.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::alignment::Alignment;
use super::draft::{self, Doubt, Draft, Kind, Setting};
use super::existing::Known;
use super::near_copy;
use super::print::print;
use super::wording::wording;
use crate::aug::{Origin as ValueOrigin, StepId};
use crate::detect::{self, Code, FileFlows, Memory, Pattern};
use crate::java::ir::Name;
use crate::java::{self, Unit};
use crate::rule::{Api, FORMAT, Fix, Misuse, Origin, Rule};

/// How many drafts of one edit are tried, and how many edits of one method.
const MOST_DRAFTS: usize = 6;
const MOST_EDITS: usize = 24;

/// What one edit teaches.
#[derive(Clone)]
pub struct Lesson {
    /// None for a `distance` rule.
    pub kind: Option<Kind>,
    /// The most general rule that passed, then narrower ones.
    pub forms: Vec<Rule>,
    /// For a replaced call, what replaces it: its uses are correct uses.
    pub replacement: Option<Api>,
    /// The method whose call shows that a usage takes the care which the rule asks for.
    pub remedy: Option<Name>,
    pub(super) doubt: Doubt,
    /// Whether the anchor is a private method, of no concern outside its file.
    pub is_private: bool,
    pub known: Option<Known>,
    /// The method and the call that it was learnt at.
    site: (String, StepId),
}

/// What the changed methods of a commit teach, and why the others teach nothing.
#[derive(Default)]
pub struct Lessons {
    found: Vec<Lesson>,
    near_copies: Vec<Lesson>,
    pub reasons: Vec<String>,
    clear_fixes_only: bool,
}

impl Lessons {
    /// For changes that nobody called a fix: makes no guesses.
    pub fn of_clear_fixes_only() -> Self {
        Lessons { clear_fixes_only: true, ..Lessons::default() }
    }

    /// Learns from one changed method. With `existing` rules, notes which of them knows the misuse already.
    pub fn study(&mut self, before: &Unit, old: usize, after: &Unit, new: usize, existing: &[Arc<Rule>]) {
        let flows = (FileFlows::new(before), FileFlows::new(after));
        let method = after.file.methods()[new].label();
        let change = match flows.0.method(old).and_then(|old| Ok(Alignment::new(old, flows.1.method(new)?))) {
            Ok(change) => change,
            Err(error) => return self.reasons.push(format!("{method} could not be read: {error}")),
        };
        let origin = Origin { commit: None, path: Some(after.file.path().into()), method: Some(method.clone()) };
        let mut lessons = structural_lessons(&change, existing, self.clear_fixes_only);
        for rule in lessons.iter_mut().flat_map(|lesson| &mut lesson.forms) {
            rule.origin = Some(origin.clone());
        }
        if !lessons.is_empty() || self.clear_fixes_only {
            return lessons.into_iter().for_each(|lesson| self.add(lesson));
        }
        if !change.changes_usage() {
            return self
                .reasons
                .push(format!("{method} uses its APIs as before: only names, layout or logging changed"));
        }
        match near_copy::rule(&change) {
            Some(rule) => self.near_copies.push(Lesson {
                kind: None,
                forms: vec![Rule { origin: Some(origin), ..rule }],
                replacement: None,
                remedy: None,
                doubt: Doubt::Much,
                is_private: false,
                known: None,
                site: (method, StepId::ENTRY),
            }),
            None => self.reasons.push(format!("no rule tells {method} before the change from after it")),
        }
    }

    /// A fix repeated in many methods is one lesson; another way to make the same fix is an alternative.
    fn add(&mut self, lesson: Lesson) {
        let Some(same) = self.found.iter_mut().find(|other| other.is_about_the_same(&lesson)) else {
            return self.found.push(lesson);
        };
        if lesson.doubt != same.doubt {
            if lesson.doubt < same.doubt {
                *same = lesson;
            }
            return;
        }
        same.forms[0].add_alternative(&lesson.forms[0]);
        let narrower =
            lesson.forms.into_iter().skip(1).filter(|form| !same.forms.iter().any(|it| it.misuse == form.misuse));
        same.forms.extend(narrower.collect::<Vec<_>>());
    }

    /// Only the best that the change has to offer: in a tangled commit, the rest is the tangle.
    pub fn best(&mut self) -> Vec<Lesson> {
        const MOST_GUESSES: usize = 3;
        let (mut found, mut near_copies) = (std::mem::take(&mut self.found), std::mem::take(&mut self.near_copies));
        let least = found.iter().map(|lesson| lesson.doubt).min().unwrap_or(Doubt::Much);
        found.retain(|lesson| lesson.doubt == least);
        if least != Doubt::Much {
            return found;
        }
        if found.len() + near_copies.len() > 4 * MOST_GUESSES {
            self.reasons.insert(
                0,
                "the change touches many methods and no known kind of fix stands out; name one with --method".into(),
            );
            return Vec::new();
        }
        found.append(&mut near_copies.drain(..).filter(|_| found.is_empty()).collect());
        found.truncate(MOST_GUESSES);
        found
    }
}

impl Lesson {
    fn is_about_the_same(&self, other: &Lesson) -> bool {
        let (ours, theirs) = (&self.forms[0], &other.forms[0]);
        // Two things added at one call are both needed.
        (self.site != other.site || self.doubt != other.doubt)
            && self.kind == other.kind
            && ours.anchor == theirs.anchor
            && ours.id == theirs.id
            && (ours.misuse == theirs.misuse
                || self.kind == Some(Kind::NullCheck)
                || (fires_on(ours, &theirs.misuse.java) && fires_on(theirs, &ours.misuse.java)))
    }
}

impl Rule {
    /// Takes on those fixes of another rule that this one would still report.
    pub(super) fn add_alternative(&mut self, other: &Rule) {
        let new: Vec<Fix> =
            other.fix.iter().filter(|fix| !self.fix.contains(fix) && fires_on(self, &fix.java)).cloned().collect();
        self.fix.extend(new);
    }
}

pub(super) fn fires_on(rule: &Rule, java: &str) -> bool {
    let Ok((pattern, file)) = Pattern::compile(rule).and_then(|pattern| Ok((pattern, rule.snippet(java)?))) else {
        return false;
    };
    let project = crate::rule::standalone();
    let unit = project.open(&file);
    FileFlows::new(&unit).method(0).is_ok_and(|code| !misuses(&pattern, code).is_empty())
}

/// The steps of each misuse in a method.
pub(super) fn misuses(pattern: &Pattern, code: Code) -> Vec<Vec<StepId>> {
    code.file.renew_budget();
    let mut memory = Memory::default();
    let found = pattern.anchors(code).into_iter().filter_map(|anchor| pattern.misuse_at(code, anchor, &mut memory));
    found.map(|embedding| embedding.steps().collect()).collect()
}

fn structural_lessons(change: &Alignment, existing: &[Arc<Rule>], clear_fixes_only: bool) -> Vec<Lesson> {
    let mut drafts = draft::drafts(change);
    drafts.retain(|draft| !clear_fixes_only || draft.doubt == Doubt::None);
    let (mut lessons, mut explained, mut tried) = (Vec::new(), Vec::new(), Vec::new());
    let mut anchors = BTreeSet::new();
    for draft in drafts {
        let attempts = tried.iter().filter(|&&edit| edit == draft.edit).count();
        // Two checks before one call are two fixes, but a call replaced and thereby also moved is one.
        let is_repeat =
            anchors.contains(&(draft.anchor, draft.kind)) && !matches!(draft.kind, Kind::StateCheck | Kind::CallBefore);
        if explained.contains(&draft.edit)
            || is_repeat
            || attempts >= MOST_DRAFTS
            || tried.len() >= MOST_EDITS * MOST_DRAFTS
        {
            continue;
        }
        tried.push(draft.edit);
        let forms = if clear_fixes_only { vec![draft.clone()] } else { draft.clone().with_narrower_forms(change) };
        if let Some(lesson) = lesson(change, &forms, existing).filter(|it| !clear_fixes_only || it.doubt == Doubt::None)
        {
            explained.push(draft.edit);
            anchors.insert((draft.anchor, draft.kind));
            lessons.push(lesson);
        }
    }
    lessons
}

/// `drafts` are the forms of one draft, the most general first.
fn lesson(change: &Alignment, drafts: &[Draft], existing: &[Arc<Rule>]) -> Option<Lesson> {
    let draft = drafts.first()?;
    let mut forms = Vec::new();
    for form in drafts {
        let Some(rule) = rule_of(change, form) else { continue };
        let Some(left) = remaining_misuses(change, form, &rule) else { continue };
        if detect::self_test(&Arc::new(rule.clone())).is_ok_and(|failures| failures.is_empty()) {
            forms.push((left, rule));
        }
    }
    // What the author left as it was in the very same method is most likely right.
    let fewest = forms.iter().map(|(left, _)| *left).min()?;
    let forms: Vec<Rule> = forms.into_iter().filter(|(left, _)| *left == fewest).map(|(_, rule)| rule).collect();
    let is_contradicted = fewest > 0 && !matches!(draft.kind, Kind::NullCheck | Kind::StateCheck | Kind::Release);
    let replacement = draft
        .after
        .focus
        .filter(|_| draft.kind == Kind::Replacement)
        .and_then(|step| Api::of(change.after.call(step)?));
    Some(Lesson {
        kind: Some(draft.kind),
        known: Known::among(existing, change, draft, &forms[0]),
        forms,
        site: (change.after.head().label(), draft.anchor),
        replacement,
        remedy: remedy(change.after, draft),
        doubt: if is_contradicted { Doubt::Much } else { draft.doubt },
        is_private: change.before.helper(draft.anchor).is_some_and(|helper| helper.head().is_private),
    })
}

fn remedy(after: Code, draft: &Draft) -> Option<Name> {
    match &draft.after.setting {
        Some((_, Setting::AnyOf(checks))) => checks.first()?.question(after).map(Name::from),
        _ => Some(after.call(draft.after.focus?)?.callee.name.clone()),
    }
}

/// How many misuses the new version still has; none if the rule misses the one that was fixed, or the fix.
fn remaining_misuses(change: &Alignment, draft: &Draft, rule: &Rule) -> Option<usize> {
    let pattern = Pattern::compile(rule).ok()?;
    let (old, new) = (misuses(&pattern, change.before), misuses(&pattern, change.after));
    (old.iter().any(|steps| steps.contains(&draft.anchor)) && new.len() < old.len()).then_some(new.len())
}

pub(super) fn rule_of(change: &Alignment, draft: &Draft) -> Option<Rule> {
    let printed = print(change, draft)?;
    let words = wording(change, draft, &printed);
    let anchor = format!(
        "{}.{}{}",
        printed.anchor.0.name()?,
        printed.anchor.1,
        replaced_overload(change, draft).unwrap_or_default()
    );
    Api::parse(&anchor)?;
    Some(Rule {
        format: FORMAT,
        id: words.id,
        version: 1,
        title: words.title,
        message: Some(words.message),
        anchor: vec![anchor],
        misuse: Misuse {
            java: printed.misuse,
            exact: draft.exact,
            uninterrupted: draft.kind == Kind::Redundant,
            borrowed_by: borrowers(change, draft),
            ..Misuse::default()
        },
        fix: printed.fixes.into_iter().map(|java| Fix { java, once: draft.once, exits: None }).collect(),
        ..Rule::default()
    })
}

/// Another method can stand in only for the overload whose arguments it takes.
fn replaced_overload(change: &Alignment, draft: &Draft) -> Option<String> {
    let (old, new) = (change.before.call(draft.anchor)?, change.after.call(draft.after.focus?)?);
    let declared =
        old.callee.parameters.as_ref().filter(|types| types.len() == old.arguments.len() && !types.is_empty())?;
    let names: Vec<&str> = declared.iter().map(|ty| ty.simple_name().unwrap_or("*")).collect();
    let is_other_method = old.callee.name != new.callee.name;
    (draft.kind == Kind::Replacement && is_other_method).then(|| format!("({})", names.join(", ")))
}

/// The fix shows that these methods, which the old code passed the object to, did not release it.
fn borrowers(change: &Alignment, draft: &Draft) -> Vec<String> {
    let before = change.before;
    let anchor =
        before.call(draft.anchor).filter(|_| matches!(draft.kind, Kind::Release | Kind::CallAfter | Kind::Rollback));
    let held = anchor.into_iter().flat_map(|call| call.receiver.iter().map(|it| it.value).chain([call.result]));
    let held: Vec<_> =
        held.filter(|&it| !matches!(before[it].origin, ValueOrigin::This)).flat_map(|it| before.aliases(it)).collect();
    let users = before.users(&held).into_iter().filter_map(|step| before.flow().call(step));
    let takers = users.filter(|call| {
        call.arguments.iter().any(|it| held.contains(&it.value)) && !java::is_jdk_type(&call.callee.owner)
    });
    let names: BTreeSet<String> = takers
        .filter(|call| !crate::aug::idioms::releases(&call.callee.name))
        .filter_map(|call| Some(Api::of(call)?.qualified_name()))
        .collect();
    names.into_iter().collect()
}
