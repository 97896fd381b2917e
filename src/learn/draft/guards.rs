//! Drafts for a new condition: which kept call does it protect?

use super::{Check, Draft, Edit, Kind, Setting, is_called_on, is_for_effect, is_related, makers, takes};
use crate::aug::{Action, CallStep, Flow, Guard, Origin, Quantity, StepId, ValueId, idioms};
use crate::detect::Code;
use crate::java;
use crate::learn::alignment::{Alignment, fact_key};

/// How many of the calls that a condition protects are considered as its reason.
const MOST_TARGETS: usize = 4;

/// A new condition, and the values of the method that it is about.
struct NewCheck {
    check: Check,
    /// Where the method makes it.
    step: StepId,
    subjects: Vec<ValueId>,
    null_checked: Option<ValueId>,
    is_global: bool,
    /// Whether `check.guard.truth` is the outcome that lets the method go on.
    is_settled: bool,
}

pub fn drafts(change: &Alignment) -> Vec<Draft> {
    let after = change.after;
    let mut checks = Vec::new();
    for &guard in change.new_tests.iter().filter(|guard| !is_flag(after, guard.condition)) {
        let delegated = after.producer(guard.condition).and_then(|(step, _)| returned_check(after, step, guard));
        checks.push(delegated.unwrap_or_else(|| NewCheck::new(after, Check { guard, within: None }, guard.step)));
    }
    checks.extend(change.added.iter().flat_map(|&step| enforced_checks(after, step)));
    checks.iter().flat_map(|check| check.drafts(change)).collect()
}

fn is_flag(code: Code, condition: ValueId) -> bool {
    code.is_merge(condition) && code.sources(condition).iter().all(|&source| code.constant(source).is_some())
}

fn private_helper(code: Code, step: StepId) -> Option<Code> {
    code.helper(step).filter(|helper| helper.head().is_private)
}

/// `if (isUsable(session))`, where the helper returns one condition.
fn returned_check(code: Code, call: StepId, guard: Guard) -> Option<NewCheck> {
    let helper = private_helper(code, call)?;
    let mut returned =
        helper.steps().filter_map(|step| if let Action::Return(value) = helper[step].action { value } else { None });
    let condition = returned.next().filter(|&it| returned.next().is_none() && !helper.is_merge(it))?;
    Some(NewCheck::new(code, Check { guard: Guard { condition, ..guard }, within: Some(call) }, guard.step))
}

/// `ensureOpen(session)`, where the helper returns only if its conditions hold.
fn enforced_checks(code: Code, call: StepId) -> Vec<NewCheck> {
    let Some(helper) = private_helper(code, call) else { return Vec::new() };
    let exit = helper.steps().rfind(|&step| matches!(helper[step].action, Action::Exit { by_exception: false }));
    let guards = exit.map(|exit| helper.guards(exit, usize::MAX)).unwrap_or_default();
    let check = |guard| NewCheck { is_settled: true, ..NewCheck::new(code, Check { guard, within: Some(call) }, call) };
    guards.into_iter().map(check).collect()
}

/// A value and all that went into it.
fn ingredients(code: Code, value: ValueId) -> Vec<ValueId> {
    code.closure(value, |value| match &code[value].origin {
        Origin::Operation(_, inputs) => inputs.clone(),
        Origin::Field(object, _) => object.iter().copied().collect(),
        // A variable is a subject in its own right, unless it only holds a number or a flag.
        _ if code[value].is_named() && code[value].ty.name().is_some() && !code[value].ty.is_primitive() => Vec::new(),
        _ => code.producer(value).map(|(_, call)| call.operands().map(|it| it.value).collect()).unwrap_or_default(),
    })
}

impl NewCheck {
    fn new(code: Code, check: Check, step: StepId) -> Self {
        let home = check.within.and_then(|call| code.helper(call)).unwrap_or(code);
        let outside = |value| check.within.map_or(Some(value), |call| home.as_passed(value, code, call));
        let fact = home.facts(check.guard.condition, true)[0];
        let parts = ingredients(home, check.guard.condition);
        let is_static = |value: ValueId| match &home[value].origin {
            Origin::Field(object, _) => object.is_none(),
            Origin::Constant(_) | Origin::Operation(..) | Origin::Result(_) => {
                !home[value].is_named() || home[value].ty.is_primitive()
            }
            _ => false,
        };
        NewCheck {
            check,
            step,
            subjects: parts
                .iter()
                .filter(|&&part| home.constant(part).is_none())
                .filter_map(|&part| outside(part))
                .collect(),
            null_checked: fact.left.value().filter(|_| fact.right == Quantity::Null).and_then(outside),
            is_global: parts.iter().all(|&part| is_static(part)),
            is_settled: false,
        }
    }

    fn drafts(&self, change: &Alignment) -> Vec<Draft> {
        match self.null_checked {
            Some(value) => self.null_drafts(change, value),
            None => self
                .targets(change)
                .into_iter()
                .filter_map(|(step, check)| self.state_draft(change, step, check))
                .collect(),
        }
    }

    fn edit(&self, code: Code) -> Edit {
        Edit::Added(code[self.step].span)
    }

    /// The check with the outcome under which a step runs, if it runs under only one.
    fn outcome_at(&self, code: Code, step: StepId) -> Option<Check> {
        if self.is_settled {
            return code.dominates(self.step, step).then_some(self.check);
        }
        let own = code.guard(self.step)?;
        let guard =
            code.guards(step, usize::MAX).into_iter().find(|guard| code[guard.step].span == code[own.step].span)?;
        Some(self.with_truth(guard.truth))
    }

    fn with_truth(&self, truth: bool) -> Check {
        Check { guard: Guard { truth, ..self.check.guard }, ..self.check }
    }

    /// For `if (!s.isOpen()) s.open();`, the outcome that needs no repair.
    fn outcome_needing_no_repair(&self, change: &Alignment) -> Option<Check> {
        let after = change.after;
        let repairs = change.added.iter().filter(|&&step| {
            after.call(step).is_some_and(|it| is_for_effect(after, it) || after[it.result].is_named())
        });
        let failed = repairs.filter_map(|&step| self.outcome_at(after, step)).next()?;
        Some(self.with_truth(!failed.guard.truth))
    }

    /// The kept calls that the check may be there for, likeliest first.
    fn targets(&self, change: &Alignment) -> Vec<(StepId, Check)> {
        let after = change.after;
        let subjects = || self.subjects.iter().copied();
        let is_about = |call: &CallStep| {
            self.is_global
                || subjects().any(|it| {
                    takes(after, call, it)
                        && (after[it].is_named()
                            || !matches!(after[it].origin, Origin::This)
                            || is_called_on(after, call, it))
                })
        };
        let mut targets = Vec::new();
        for (step, call) in change.kept_calls().filter(|&(step, call)| step > self.step && is_about(call)) {
            let direct = self.outcome_at(after, step);
            let Some(check) = direct.or_else(|| self.outcome_needing_no_repair(change).filter(|_| !self.is_global))
            else {
                continue;
            };
            let is_receiver = subjects().any(|subject| is_called_on(after, call, subject));
            let is_query = !is_for_effect(after, call) && !self.pairs_with(after, call);
            let is_commonplace =
                self.is_global && (java::is_jdk_type(&call.callee.owner) || call.callee.in_file.is_some());
            targets.push(((direct.is_none(), is_commonplace, !is_receiver, is_query), step, check));
        }
        targets.sort_by_key(|&(rank, step, _)| (rank, step));
        targets.into_iter().take(MOST_TARGETS).map(|(_, step, check)| (step, check)).collect()
    }

    /// `hasNext()` goes with `next()`, `canRead()` with `read()`.
    fn pairs_with(&self, code: Code, call: &CallStep) -> bool {
        let name = call.callee.name.to_lowercase();
        self.asked(code)
            .is_some_and(|asked| asked.to_lowercase().contains(name.trim_start_matches("get")) && name != "get")
    }

    fn asked<'a>(&self, code: Code<'a>) -> Option<&'a str> {
        let home = self.check.within.and_then(|call| code.helper(call)).unwrap_or(code).flow();
        outermost_call(home, self.check.guard.condition)
    }

    fn state_draft(&self, change: &Alignment, target: StepId, check: Check) -> Option<Draft> {
        let after = change.after;
        let call = after.call(target)?;
        let receiver = self.subjects.iter().copied().find(|&subject| is_called_on(after, call, subject));
        let argument = self.subjects.iter().copied().find(|&subject| takes(after, call, subject));
        // A check of an argument alone is about the call that gave that argument.
        let source = argument.filter(|&it| {
            receiver.is_none() || after[it].ty.is_primitive() && it == self.subjects[1.min(self.subjects.len() - 1)]
        });
        let source =
            source.and_then(|value| makers(after, value).into_iter().find(|&step| change.old_step(step).is_some()));
        let (kind, steps) = match source {
            _ if self.is_global => (Kind::VersionCheck, vec![target]),
            Some(source) => (Kind::ResultCheck, vec![source, target]),
            None => (Kind::StateCheck, vec![target]),
        };
        let mut draft =
            Draft::keeping(change, kind, self.edit(after), &steps)?.within(target, Setting::Checks(vec![check]));
        draft.once = self.asked(after).is_some_and(|asked| idioms::starts_with_word(asked, &["has"]))
            && idioms::starts_with_word(
                &call.callee.name,
                &["next", "previous", "take", "poll", "pop", "read", "dequeue"],
            );
        let was_guarded = self.check.within.is_none() && !change.is_of_usage() && {
            let old = change.before.guards(change.old_step(target)?, usize::MAX);
            old.iter().any(|&it| fact_key(&change.before, it) == fact_key(&after, check.guard))
        };
        draft.once |= was_guarded;
        let is_on_this = receiver.is_some_and(|it| matches!(after[it].origin, Origin::This));
        Some(
            draft.weak_if(
                kind == Kind::StateCheck && (receiver.is_none() || (is_on_this && call.callee.in_file.is_some())),
            ),
        )
    }

    fn null_drafts(&self, change: &Alignment, value: ValueId) -> Vec<Draft> {
        let after = change.after;
        let home = self.check.within.and_then(|call| after.helper(call)).unwrap_or(after);
        let check = self.with_truth(!home.facts(self.check.guard.condition, true)[0].bound.admits(0));
        let is_use = |step: &StepId| match after.call(*step) {
            Some(call) => takes(after, call, value) && change.old_step(*step).is_some(),
            None => after.dereferenced(*step).is_some_and(|it| is_related(after, it, value)),
        };
        let mut uses: Vec<StepId> = after.steps().filter(|&step| step > self.step).filter(is_use).collect();
        uses.sort_by_key(|&step| !after.dereferenced(step).is_some_and(|it| is_related(after, it, value)));
        let mut drafts = Vec::new();
        for &target in uses.iter().take(MOST_TARGETS) {
            let used =
                after.call(target).and_then(|call| call.operands().find(|it| is_related(after, it.value, value)));
            let sources = makers(after, used.map_or(value, |used| used.value)).into_iter().chain(makers(after, value));
            let sources = sources.filter(|&step| {
                after.call(step).is_some_and(|it| !after.is_new(it.result) && it.callee.name != "toString")
            });
            for source in sources {
                drafts.extend(
                    self.null_result_draft(change, source, target)
                        .map(|it| it.within(target, Setting::Checks(vec![check]))),
                );
            }
        }
        // With no call to blame for the null, the rule can only be about this field or this use.
        if let Some(&target) = uses.iter().find(|&&step| after.call(step).is_some()).filter(|_| drafts.is_empty()) {
            let draft = Draft::keeping(change, Kind::NullCheck, self.edit(after), &[target]);
            drafts.extend(draft.map(|mut draft| {
                let operands = change.before.call(draft.anchor).into_iter().flat_map(CallStep::operands);
                let old = operands.map(|it| it.value).find(|&it| change.is_alike(it, value));
                old.inspect(|&old| _ = draft.show_origin(change, old));
                draft.within(target, Setting::Checks(vec![check])).weak_if(true)
            }));
        }
        drafts
    }

    fn null_result_draft(&self, change: &Alignment, source: StepId, target: StepId) -> Option<Draft> {
        let (before, after) = (change.before, change.after);
        let twins =
            after.twins(after.call(source)?.result).into_iter().filter_map(|twin| Some(after.producer(twin)?.0));
        let old_source = std::iter::once(source).chain(twins).find_map(|step| change.old_step(step))?;
        let old_target = change.old_step(target).or_else(|| {
            let users = before.users(&before.aliases(before.call(old_source)?.result));
            users.into_iter().find(|&step| matches!(before[step].action, Action::Dereference(_)))
        })?;
        let shown = makers(after, self.null_checked?).into_iter().find(|&it| {
            it == source || after.call(it).zip(after.call(source)).is_some_and(|(a, b)| after.same(a.result, b.result))
        })?;
        Some(Draft::of(Kind::NullCheck, self.edit(after), &[old_source, old_target], &[shown, target]))
    }
}

/// The name of the outermost call in a condition.
fn outermost_call(flow: &Flow, condition: ValueId) -> Option<&str> {
    let operands = flow.closure(condition, |value| match &flow[value].origin {
        Origin::Operation(_, inputs) => inputs.clone(),
        _ => Vec::new(),
    });
    operands.into_iter().find_map(|value| Some(flow.producer(value)?.1.callee.name.as_str()))
}
