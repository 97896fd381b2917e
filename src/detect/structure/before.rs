//! Whether a check or a call comes first on every path to a step.
//!
//! The search runs backwards for a path with neither. Code that plainly attends to the matter in some other way
//! counts as having it: that risks a miss, where the alternative would be a false alarm.

use std::rc::Rc;

use super::embed::Embedding;
use super::pattern::Pattern;
use super::requirement::Site;
use super::search::{self, Memory, Verdict, Walk};
use super::term::{Anything, Binding, CallTerm, Values};
use super::test::Test;
use super::variable::Var;
use super::{helpers, lookup};
use crate::aug::{CallStep, Fact, Link, LinkKind, Origin, Role, ScopeKind, StepId, ValueId, idioms};
use crate::detect::code::Code;
use crate::java;

/// How many dominators are searched for the failed check that a call recovers from.
const RECOVERY_REACH: usize = 24;
/// Needs are tracked in the bits of a word.
pub const MOST_NEEDS: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct Need {
    pub wanted: Wanted,
    /// It must come after this call of the pattern.
    pub since: Option<usize>,
    /// Each use of the anchor spends it.
    pub once: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Wanted {
    Test(Test),
    Call(CallTerm),
}

impl Wanted {
    fn variables(&self) -> Vec<Var> {
        match self {
            Wanted::Test(test) => test.variables().collect(),
            Wanted::Call(call) => call.variables().collect(),
        }
    }

    fn test(&self) -> Option<&Test> {
        if let Wanted::Test(test) = self { Some(test) } else { None }
    }

    fn is_seen_in(&self, code: Code) -> bool {
        match self {
            Wanted::Test(test) => test.is_made_in(code),
            Wanted::Call(wanted) => code.calls().any(|(_, call)| wanted.matches(code, &Anything, call)),
        }
    }
}

/// All that a search depends on, apart from where it starts and its [`Trail`].
#[derive(PartialEq, Eq, Hash)]
pub struct Question {
    /// The address of the needs, which tells them from any others.
    needs: usize,
    since: Vec<Option<StepId>>,
    made: Vec<(Var, ValueId)>,
    spent_by: Option<(java::ir::Name, Option<ValueId>)>,
    through_exceptions: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Trail {
    values: Rc<Values>,
    /// Where each value comes into being.
    horizons: Rc<[StepId]>,
    /// One bit for each need that could still be met further back.
    open: u64,
}

impl Trail {
    fn new(code: Code, values: Vec<Option<ValueId>>, open: u64) -> Self {
        let horizons = values.iter().map(|value| value.map_or(StepId::ENTRY, |value| code.horizon(value))).collect();
        Trail { values: values.into(), horizons, open }
    }
}

pub fn is_met(needs: &[Need], pattern: &Pattern, site: &Site, within: Option<(&Embedding, &mut Memory)>) -> bool {
    let code = site.code;
    let (embedding, memory) = within.unzip();
    let variables: Vec<Vec<Var>> = needs.iter().map(|need| need.wanted.variables()).collect();
    let is_made = |var: Var| pattern.variables[var].made_by.is_some();
    let made = (0..site.values.len()).filter(|&var| is_made(var));
    let made: Vec<(Var, ValueId)> = made.filter_map(|var| Some((var, embedding?.value(var)?))).collect();
    let is_relevant = |var: Var| {
        variables.iter().flatten().any(|&it| it == var)
            || made.iter().any(|&(it, value)| it == var && site.values[var] != Some(value))
    };
    let values = site.values.iter().enumerate().map(|(var, value)| value.filter(|_| is_relevant(var))).collect();
    let trail = Trail::new(code, values, u64::MAX >> (MOST_NEEDS - needs.len()));
    let question = Question {
        needs: needs.as_ptr().addr(),
        since: needs.iter().map(|need| need.since.zip(embedding).map(|(call, it)| it.step(call))).collect(),
        made: made.iter().copied().filter(|&(var, _)| is_relevant(var)).collect(),
        spent_by: code
            .call(site.step)
            .map(|call| (call.callee.name.clone(), call.receiver.as_ref().map(|it| it.value))),
        through_exceptions: code
            .scopes(site.step)
            .any(|it| matches!(it, ScopeKind::Catch(_) | ScopeKind::Finally { .. })),
    };
    let walk = Unprepared { code, needs, variables, question: &question };
    let is_null_checked = |var| needs.iter().any(|need| need.wanted.test().and_then(Test::null_checked) == Some(var));
    let is_found = made.iter().any(|&(var, value)| is_null_checked(var) && lookup::is_sure_to_find(code, value));
    if is_found || walk.is_evident(&trail) || walk.was_filtered(&trail) {
        return true;
    }
    let Some(memory) = memory else { return !search::backwards(code, site.step, trail, &walk, None) };
    let mut answers = memory.0.remove(&question).unwrap_or_default();
    let found = search::backwards(code, site.step, trail, &walk, Some(&mut answers));
    memory.0.insert(question, answers);
    !found
}

/// Looks for a path on which no need is met.
struct Unprepared<'a> {
    code: Code<'a>,
    needs: &'a [Need],
    variables: Vec<Vec<Var>>,
    question: &'a Question,
}

impl Walk for Unprepared<'_> {
    type State = Trail;

    fn follows(&self, step: StepId, link: &Link, trail: &mut Trail) -> bool {
        let code = self.code;
        // A handler that carries on skips the rest of its `try`; whether that is wrong is another rule's matter.
        if link.kind == LinkKind::Exception && !self.question.through_exceptions && self.tests(trail).next().is_none() {
            return false;
        }
        let before = |value: &Option<ValueId>| value.map(|value| code.before_merge(value, step, link.input));
        if trail.values.iter().all(|value| before(value) == *value) {
            return true;
        }
        *trail = Trail::new(code, trail.values.iter().map(before).collect(), trail.open);
        let is_still_made =
            |&(var, made): &(Var, ValueId)| trail.values[var].is_none_or(|it| code.sources(it).contains(&made));
        self.question.made.iter().all(is_still_made) && !self.is_evident(trail) && !self.was_replaced(trail, link.step)
    }

    fn is_settled_by(&self, facts: &[Fact], trail: &Trail) -> bool {
        facts.iter().any(|fact| {
            self.tests(trail).any(|test| {
                test.follows_from(self.code, &trail.values, fact)
                    || test.follows_from_opposite(self.code, &trail.values, fact)
            }) || self.is_delegated(fact, trail)
        })
    }

    fn visit(&self, step: StepId, trail: &mut Trail) -> Verdict {
        let code = self.code;
        if step == StepId::ENTRY {
            return Verdict::Found;
        }
        if let Some(call) = code.call(step) {
            if self.prepares(step, call, trail) {
                return Verdict::Stop;
            }
            self.close(trail, |need, _| self.undoes(call, need));
        }
        self.close(trail, |_, index| self.question.since[index] == Some(step));
        let is_born = |var: Var| trail.horizons[var] == step && trail.values[var].is_some_and(|it| !code.is_merge(it));
        let born: Vec<Var> = (0..trail.values.len()).filter(|&var| is_born(var)).collect();
        if !born.is_empty() {
            self.close(trail, |_, index| self.variables[index].iter().any(|var| born.contains(var)));
            trail.values =
                trail.values.iter().enumerate().map(|(var, it)| it.filter(|_| !born.contains(&var))).collect();
        }
        if trail.open == 0 { Verdict::Found } else { Verdict::Continue }
    }
}

impl Unprepared<'_> {
    fn open(&self, trail: &Trail) -> impl Iterator<Item = &Need> {
        let open = trail.open;
        self.needs.iter().enumerate().filter(move |(index, _)| open >> index & 1 == 1).map(|(_, need)| need)
    }

    fn tests(&self, trail: &Trail) -> impl Iterator<Item = &Test> {
        self.open(trail).filter_map(|need| need.wanted.test())
    }

    fn close(&self, trail: &mut Trail, is_closed: impl Fn(&Need, usize) -> bool) {
        for (index, need) in self.needs.iter().enumerate() {
            trail.open &= !(u64::from(is_closed(need, index)) << index);
        }
    }

    fn is_evident(&self, trail: &Trail) -> bool {
        self.tests(trail).any(|test| test.is_evident(self.code, &trail.values))
    }

    fn is_subject(&self, trail: &Trail, value: ValueId) -> bool {
        self.code.constant(value).is_none()
            && trail.values.iter().flatten().any(|&subject| self.code.same(subject, value))
    }

    fn passes_subject(&self, call: &CallStep, trail: &Trail) -> bool {
        call.arguments.iter().any(|argument| self.is_subject(trail, argument.value))
    }

    /// Whether a helper could reach the subject without being handed it.
    fn is_shared(&self, trail: &Trail) -> bool {
        let mut subjects = trail.values.iter().flatten().peekable();
        subjects.peek().is_none()
            || subjects.any(|&it| matches!(self.code[it].origin, Origin::Field(..) | Origin::This))
    }

    /// Whether a method of this file that can reach the subject does what is needed.
    fn helper_sees_to_it(&self, step: StepId, call: &CallStep, trail: &Trail) -> bool {
        call.callee.in_file.is_some()
            && (self.passes_subject(call, trail) || self.is_shared(trail))
            && helpers::any_callee(self.code, step, &|helper| {
                self.open(trail).any(|need| need.wanted.is_seen_in(helper))
            })
    }

    /// Whether a condition leaves the test to other code: `if (usable(session))`, `if (IS_MAPLE)`.
    fn is_delegated(&self, fact: &Fact, trail: &Trail) -> bool {
        let code = self.code;
        let Some(value) = fact.left.value().filter(|_| self.tests(trail).next().is_some()) else { return false };
        let is_the_test_itself = || self.tests(trail).any(|test| test.is_asked_by(code, &Anything, fact));
        if !(code[value].ty.is("boolean") || code[value].ty.name().is_none()) || is_the_test_itself() {
            return false;
        }
        match (&code[value].origin, code.producer(value)) {
            (Origin::Field(_, field), _) => {
                self.is_shared(trail)
                    && helpers::initializer(code, field)
                        .is_some_and(|it| self.tests(trail).any(|test| test.is_made_in(it)))
            }
            (_, Some((step, call))) if call.callee.in_file.is_some() => self.helper_sees_to_it(step, call, trail),
            (_, Some((_, call))) if !java::is_jdk_type(&call.callee.owner) => {
                let is_global = trail.values.iter().all(Option::is_none);
                self.passes_subject(call, trail) || (is_global && call.receiver.is_none())
            }
            _ => false,
        }
    }

    fn prepares(&self, step: StepId, call: &CallStep, trail: &Trail) -> bool {
        let name = call.callee.name.as_str();
        let is_wanted = |need: &Need| match &need.wanted {
            Wanted::Call(wanted) => {
                wanted.matches(self.code, &*trail.values, call)
                    || (idioms::releases(name) && wanted.has_name("close") && self.passes_subject(call, trail))
            }
            Wanted::Test(_) => false,
        };
        if self.open(trail).any(is_wanted) {
            return true;
        }
        if self.is_like_the_anchor(call) || !self.code[call.result].is_discarded || idioms::is_logging(&call.callee) {
            return false;
        }
        let is_on_subject = call.receiver.as_ref().is_some_and(|receiver| self.is_subject(trail, receiver.value));
        let is_about_subject = is_on_subject || self.passes_subject(call, trail);
        let vouches = idioms::vouches(name) && call.role == Role::Written && self.tests(trail).next().is_some();
        (vouches && is_about_subject)
            || self.helper_sees_to_it(step, call, trail)
            || self.continues_assertion(call, trail)
            || (self.follows_failed_test(step, trail, &*trail.values)
                && (is_about_subject || self.recovers(step, call, trail)))
    }

    /// `assertThat(worker).isNotNull()`
    fn continues_assertion(&self, call: &CallStep, trail: &Trail) -> bool {
        let start = call.receiver.as_ref().and_then(|receiver| self.code.flow().producer(receiver.value));
        start.is_some_and(|(_, start)| {
            let is_test = |value| {
                self.code
                    .facts(value, true)
                    .iter()
                    .any(|it| self.tests(trail).any(|test| test.is_asked_by(self.code, &*trail.values, it)))
            };
            idioms::vouches(&start.callee.name)
                && self.tests(trail).next().is_some()
                && (self.passes_subject(start, trail) || start.arguments.iter().any(|it| is_test(it.value)))
        })
    }

    /// Whether a call, made after the check failed, gives up or puts things right.
    fn recovers(&self, step: StepId, call: &CallStep, trail: &Trail) -> bool {
        let code = self.code;
        let makers = trail.values.iter().flatten().filter_map(|&subject| code.flow().producer(subject));
        let mut owners = makers.filter_map(|(_, maker)| maker.receiver.as_ref());
        idioms::aborts(&call.callee.name)
            || call.receiver.as_ref().is_some_and(|receiver| owners.any(|owner| code.same(owner.value, receiver.value)))
            || code.helper(step).is_some_and(|helper| !helper.can_return() || self.is_shared(trail))
    }

    /// Whether a variable got a new value because the old one failed the check.
    fn was_replaced(&self, trail: &Trail, step: StepId) -> bool {
        let code = self.code;
        let mut births = trail.values.iter().flatten().map(|&value| code[value].born);
        self.question.made.is_empty()
            && births
                .any(|born| born <= step && born != StepId::ENTRY && self.follows_failed_test(born, trail, &Anything))
    }

    fn follows_failed_test(&self, step: StepId, trail: &Trail, binding: &(impl Binding + ?Sized)) -> bool {
        let code = self.code;
        let mut facts = code.dominators(step).take(RECOVERY_REACH).flat_map(|earlier| code.facts_at(earlier).first());
        facts.any(|fact| {
            self.tests(trail).any(|test| test.is_asked_by(code, binding, fact) && !fact.bound.implies(test.bound))
        })
    }

    fn is_like_the_anchor(&self, call: &CallStep) -> bool {
        self.question.spent_by.as_ref().is_some_and(|(name, _)| call.callee.name == *name)
    }

    /// Whether a call makes void what was established before it.
    fn undoes(&self, call: &CallStep, need: &Need) -> bool {
        let Some((_, Some(receiver))) = self.question.spent_by else { return false };
        let closes =
            call.callee.name == "close" && need.wanted.test().is_some_and(|test| test.null_checked().is_none());
        (closes || (need.once && self.is_like_the_anchor(call)))
            && call.receiver.as_ref().is_some_and(|other| self.code.same(other.value, receiver))
    }

    /// `filter(Session::isOpen).forEach(s -> s.send(text))`
    fn was_filtered(&self, trail: &Trail) -> bool {
        let mut lambdas = trail.values.iter().flatten().flat_map(|&value| helpers::earlier_stages(self.code, value));
        lambdas.any(|(first, last)| {
            self.open(trail).any(|need| {
                self.code.steps_between(first, last).any(|step| match &need.wanted {
                    Wanted::Test(test) => test.is_made_at(self.code, step),
                    Wanted::Call(wanted) => {
                        self.code.call(step).is_some_and(|it| wanted.matches(self.code, &Anything, it))
                    }
                })
            })
        })
    }
}
