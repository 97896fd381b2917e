//! Looks for a way out of the method on which a resource is not released.

use rustc_hash::FxHashSet;

use crate::aug::{Action, Bound, CallStep, Fact, Link, LinkKind, Quantity, StepId, ValueId, idioms};
use crate::detect::code::Code;
use crate::detect::structure::requirement::Site;
use crate::detect::structure::search::{Verdict, Walk};
use crate::java;
use crate::rule::Exits;

/// This many steps past the last release, a `throw` or an exit just ahead would have ended the path.
const CERTAIN_DISTANCE: usize = 200;

pub struct Unreleased<'a> {
    code: Code<'a>,
    start: StepId,
    exits: Exits,
    /// Releases and handovers.
    ends: &'a FxHashSet<StepId>,
    /// Calls that get the resource before the method itself releases it.
    loans: &'a [StepId],
    /// Outside a loop, no release can follow this step.
    last_end: Option<StepId>,
    held: &'a [ValueId],
    result: Option<ValueId>,
}

impl<'a> Unreleased<'a> {
    pub fn new(
        site: &Site<'a>,
        held: &'a [ValueId],
        exits: Exits,
        ends: &'a FxHashSet<StepId>,
        loans: &'a [StepId],
    ) -> Self {
        let (code, start) = (site.code, site.step);
        let last_end = ends.iter().copied().chain([start]).max().filter(|_| ends.is_empty() || !code.is_in_loop(start));
        Unreleased { code, start, exits, ends, loans, last_end, held, result: code.call(start).map(|call| call.result) }
    }

    fn may_throw(&self, step: StepId) -> bool {
        let code = self.code;
        match (&code[step].action, self.exits) {
            (_, Exits::Normal | Exits::Failures) => false,
            // Wrapping a resource is part of acquiring it.
            (Action::Call(call), _) if step == self.start || self.held.contains(&call.result) => false,
            (Action::Call(call), _) if idioms::is_logging(&call.callee) || idioms::releases(&call.callee.name) => false,
            (Action::Call(call), Exits::Checked) => !call.callee.throws.is_empty(),
            (Action::Call(call), Exits::All) => {
                let is_cleanup = code.is_in_finally(step) && !code.is_in_finally(self.start);
                !call.callee.throws.is_empty() || !(is_cleanup || self.is_harmless(call))
            }
            (Action::Uncaught, Exits::All) => true,
            (Action::Uncaught, Exits::Checked) => self.lets_checked_exception_pass(step),
            // The end of a `finally` passes on the exception that led to it.
            (Action::Join(_), _) => code[step].after.iter().all(|link| link.kind == LinkKind::Exception),
            (action, _) => matches!(action, Action::Throw(_)),
        }
    }

    /// Taking or naming a second lock, asking after the first, reading the clock or making an empty list.
    fn is_harmless(&self, call: &CallStep) -> bool {
        let code = self.code;
        let is_like_the_anchor =
            |call: &CallStep| code.call(self.start).is_some_and(|it| it.callee.name == call.callee.name);
        let mut users = code[call.result].uses.iter().filter_map(|&step| code.flow().call(step));
        is_like_the_anchor(call)
            || users.any(|user| is_like_the_anchor(user) || idioms::releases(&user.callee.name))
            || idioms::asks_if_open(&call.callee.name)
            || (call.operands().next().is_none() && java::is_jdk_type(&call.callee.owner))
    }

    /// Whether the `try` that ends in this step has no handler for an exception that the method declares.
    fn lets_checked_exception_pass(&self, uncaught: StepId) -> bool {
        let code = self.code;
        let raised = code[uncaught].before.iter().flat_map(|link| &code.flow()[link.step].before);
        raised.filter(|link| link.step > self.start).any(|link| {
            let mut thrown = code.flow().call(link.step).into_iter().flat_map(|call| &call.callee.throws);
            thrown.any(|ty| {
                let is_caught = code.caught(link.step).any(|it| it.name().is_none_or(|name| code.is_subtype(ty, name)));
                !is_caught && code.unit().is_fully_known(ty) && code.throws.contains(ty)
            })
        })
    }

    fn is_result(&self, value: ValueId) -> bool {
        self.result.is_some_and(|result| self.code.sources(value).contains(&result))
    }

    /// `if (!socket.isClosed()) socket.close()` does as well as closing outright.
    fn asks_if_open(&self, value: ValueId) -> bool {
        self.code.producer(value).is_some_and(|(_, call)| {
            idioms::asks_if_open(&call.callee.name) && call.receiver.iter().any(|it| self.held.contains(&it.value))
        })
    }

    fn leaves_at(&self, step: StepId, is_lent: bool) -> bool {
        let code = self.code;
        let is_unhandled = || code[step].after.iter().all(|link| link.kind != LinkKind::Exception);
        match &code[step].action {
            Action::Exit { by_exception } => *by_exception || !is_lent,
            Action::Call(call) if step == self.start => !is_lent && self.held.contains(&call.result),
            Action::Call(_) => self.may_throw(step) && is_unhandled(),
            _ => false,
        }
    }

    fn is_past_hope(&self, step: StepId) -> bool {
        self.last_end.is_some_and(|last| step.index() > last.index() + CERTAIN_DISTANCE) && !self.code.is_in_loop(step)
    }
}

impl Walk for Unreleased<'_> {
    /// Whether the resource was lent. The borrower may have kept it, so only an exception is then a sure leak.
    type State = bool;

    fn follows(&self, step: StepId, link: &Link, _: &mut bool) -> bool {
        match link.kind {
            LinkKind::Next | LinkKind::Repeat => true,
            LinkKind::Exception => self.may_throw(step),
            LinkKind::Deferred => false,
        }
    }

    /// A null resource, or a `tryLock()` that said no, leaves nothing to release.
    fn is_settled_by(&self, facts: &[Fact], _: &bool) -> bool {
        facts.iter().any(|fact| match (fact.left, fact.right) {
            (Quantity::Value(value), Quantity::Null) => {
                fact.bound.admits(0) && (self.held.contains(&value) || self.is_result(value))
            }
            (Quantity::Value(value), Quantity::Zero) => {
                let was_refused = self.code[value].ty.is("boolean") && !fact.bound.admits(1) && self.is_result(value);
                was_refused || self.asks_if_open(value)
            }
            // `if (in != System.in) in.close()`: what this method made equals nothing else.
            (Quantity::Value(a), Quantity::Value(b)) => {
                fact.bound == Bound::Exactly(0) && self.held.contains(&a) != self.held.contains(&b)
            }
            _ => false,
        })
    }

    fn visit(&self, step: StepId, is_lent: &mut bool) -> Verdict {
        *is_lent |= self.loans.contains(&step);
        if self.ends.contains(&step) {
            Verdict::Stop
        } else if self.leaves_at(step, *is_lent) || (!*is_lent && self.is_past_hope(step)) {
            Verdict::Found
        } else {
            Verdict::Continue
        }
    }
}
