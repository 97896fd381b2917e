//! Whether a call follows on every way out of the method.
//!
//! A value that is returned, stored, captured or handed to code out of sight is someone else's to release.
//! Which variable holds it on which path is not tracked: closing any that may hold it counts, which risks a miss.

use rustc_hash::FxHashSet;

use super::pattern::Pattern;
use super::requirement::Site;
use super::search::{self, Verdict, Walk};
use super::term::{Anything, Binding, CallTerm, Term};
use super::variable::Var;
use crate::aug::{Action, CallStep, Fact, Link, LinkKind, Origin, Quantity, Role, ScopeKind, StepId, ValueId, idioms};
use crate::detect::code::Code;
use crate::java;
use crate::java::ir::{Dispatch, Type};
use crate::rule::Exits;

/// How many calls deep a value is followed into the helpers of its file.
const HELPER_DEPTH: u32 = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct LaterCall {
    /// Any one of these.
    pub calls: Vec<CallTerm>,
    pub exits: Exits,
}

impl LaterCall {
    pub fn is_made(&self, pattern: &Pattern, site: &Site) -> bool {
        let code = site.code;
        let mut holders = Holders(vec![Vec::new(); site.values.len()]);
        let mut subjects = Vec::new();
        for var in self.calls.iter().flat_map(CallTerm::variables) {
            if let Some(value) = site.values[var].filter(|_| holders.0[var].is_empty()) {
                holders.0[var] = holders_of(code, value);
                subjects.push(var);
            }
        }
        // The fixes may also name the resource's owner or pool, whose fate is not the resource's.
        let acquired = pattern.calls[pattern.anchor].result.filter(|result| subjects.contains(result));
        let resource = acquired.or(subjects.first().copied()).filter(|_| !self.calls[0].is_super);
        let held = resource.map_or(&[][..], |var| &holders.0[var]);
        let custody = Custody { later: self, pattern, depth: HELPER_DEPTH };
        let mut ends = self.steps_making(code, &holders);
        ends.extend(custody.handovers(code, held, Some(site.step)));
        if ends.is_empty() && self.is_left_to_another_method(code, held) {
            return true;
        }
        // Acquired inside the `try` that releases it, or stored before it was used.
        let is_kept = |&step: &StepId| step < site.step && matches!(code[step].action, Action::Keep(_));
        if ends.iter().any(is_kept)
            && held.first().is_some_and(|&it| code.producer(it).is_some_and(|(step, _)| step != site.step))
        {
            return true;
        }
        if self.exits == Exits::Failures {
            let on_failure =
                |step| code.scopes(step).any(|it| matches!(it, ScopeKind::Catch(_) | ScopeKind::Finally { .. }));
            return ends.iter().any(|&step| step > site.step && (on_failure(step) || code.call(step).is_none()));
        }
        let result = code.call(site.step).map(|call| call.result);
        let walk = Unreleased {
            code,
            start: site.step,
            exits: self.exits,
            last_end: ends.iter().copied().max().filter(|_| !code.is_in_loop(site.step)),
            ends,
            is_acquired_anew: result.is_some_and(|result| held.contains(&result)),
            held,
            result,
        };
        !search::forwards(code, site.step, (), &walk)
    }

    fn steps_making(&self, code: Code, holders: &Holders) -> FxHashSet<StepId> {
        let mut candidates = code.users(&holders.0.concat());
        for wanted in
            self.calls.iter().filter(|it| it.is_super || !it.operands().any(|term| matches!(term, Term::Var(_))))
        {
            candidates.extend(wanted.apis.iter().flat_map(|api| code.flow().calls_named(api.called_name())));
        }
        let makes = |step: &StepId| {
            code.call(*step).is_some_and(|it| self.calls.iter().any(|wanted| wanted.matches(code, holders, it)))
        };
        let mut steps: FxHashSet<StepId> = candidates.into_iter().filter(makes).collect();
        if holders.0.concat().iter().any(|&it| matches!(code[it].origin, Origin::Field(..) | Origin::This))
            || self.calls[0].is_super
        {
            let by_helper = |step| super::helpers::any_callee(code, step, &|helper| self.is_seen_in(helper));
            steps.extend(code.calls().map(|(step, _)| step).filter(|&step| by_helper(step)));
        }
        steps
    }

    fn is_seen_in(&self, code: Code) -> bool {
        code.calls().any(|(_, call)| self.calls.iter().any(|wanted| wanted.matches(code, &Anything, call)))
    }

    /// `open()` begins and `close()` ends what a field holds.
    fn is_left_to_another_method(&self, code: Code, held: &[ValueId]) -> bool {
        let names = self.calls.iter().flat_map(|call| &call.apis).map(|api| api.called_name());
        held.iter().any(|&value| matches!(code[value].origin, Origin::Field(..) | Origin::This))
            && names.flat_map(|name| code.file.calling(name)).any(|method| method != code.index)
    }
}

/// For each variable, the values through which it can be released.
struct Holders(Vec<Vec<ValueId>>);

impl Binding for Holders {
    fn binds(&self, code: Code, var: Var, value: ValueId) -> bool {
        self.0[var].contains(&value) || self.0[var].first().is_some_and(|&first| code.same(first, value))
    }
}

fn is_closeable(code: Code, ty: &Type) -> bool {
    code.is_subtype(ty, "java.lang.AutoCloseable")
}

/// The value, the variables that may hold it, and the wrappers that close it with themselves.
fn holders_of(code: Code, value: ValueId) -> Vec<ValueId> {
    code.closure(value, |held| {
        let merges = code[held].feeds.iter().copied().filter(|&fed| code.is_merge(fed));
        let calls = code[held].uses.iter().filter_map(|&step| code.flow().call(step));
        let wrappers = calls.filter(|call| wraps(code, call, held)).map(|call| call.result);
        let twins = if held == value { code.twins(value) } else { Vec::new() };
        // Two acquisitions written alike are two resources, unless neither is ever named.
        let twins = twins.into_iter().filter(|&twin| !is_closeable(code, &code[twin].ty) || !code[value].is_named());
        merges.chain(wrappers).chain(twins).collect()
    })
}

fn wraps(code: Code, call: &CallStep, held: ValueId) -> bool {
    let result = &code[call.result].ty;
    match call.receiver.as_ref().filter(|receiver| receiver.value == held) {
        // A stage of a pipeline, or a fluent call.
        Some(receiver) => {
            let is_stream = |ty| code.is_subtype(ty, "java.util.stream.BaseStream");
            (is_stream(&receiver.ty) && is_stream(result)) || (*result == receiver.ty && is_closeable(code, result))
        }
        None => is_closeable(code, result) && call.callee.in_file.is_none() && java::is_jdk_type(&call.callee.owner),
    }
}

/// Decides where a value stops being the method's to release.
struct Custody<'a> {
    later: &'a LaterCall,
    pattern: &'a Pattern,
    depth: u32,
}

impl Custody<'_> {
    fn handovers(&self, code: Code, held: &[ValueId], start: Option<StepId>) -> Vec<StepId> {
        let mut steps = code.users(held);
        // What the resource yields may need it open: a returned result set keeps its statement.
        let calls = steps.iter().filter_map(|&step| code.flow().call(step));
        let yielded = calls.filter(|call| !held.contains(&call.result) && self.needs_its_source(code, call.result));
        let dependents: Vec<ValueId> = yielded.flat_map(|call| holders_of(code, call.result)).collect();
        steps.retain(|&step| Some(step) != start && self.hands_over(code, step, held));
        steps.extend(code.users(&dependents).into_iter().filter(|&step| match code.call(step) {
            Some(call) => call.callee.dispatch == Dispatch::New && self.hands_over(code, step, &dependents),
            None => self.hands_over(code, step, &dependents),
        }));
        steps
    }

    fn needs_its_source(&self, code: Code, value: ValueId) -> bool {
        let ty = &code[value].ty;
        is_closeable(code, ty)
            || code.is_subtype(ty, "java.util.Iterator")
            || code.is_subtype(ty, "java.util.Enumeration")
    }

    fn hands_over(&self, code: Code, step: StepId, held: &[ValueId]) -> bool {
        let call = match &code[step].action {
            Action::Return(_) | Action::Keep(_) => return true,
            Action::Call(call) => call,
            _ => return false,
        };
        let Some(position) = call.arguments.iter().position(|argument| held.contains(&argument.value)) else {
            return false;
        };
        let callee = &call.callee;
        let is_borrowed = call.role == Role::Precondition
            || idioms::is_logging(callee) && callee.dispatch != Dispatch::New
            || self.pattern.borrowed_by.iter().any(|api| api.matches(code.unit(), &code, call));
        if held.contains(&call.result) {
            false
        } else if let Some(helper) = code.helper(step) {
            callee.dispatch != Dispatch::Instance && callee.name.starts_with('<') || self.helper_takes(helper, position)
        } else if is_borrowed {
            false
        } else if java::is_jdk_type(&callee.owner) {
            callee.name.starts_with('<') || idioms::stores(&callee.name) || idioms::releases(&callee.name)
        } else {
            true
        }
    }

    /// Whether a helper releases or keeps its parameter on any path.
    fn helper_takes(&self, helper: Code, position: usize) -> bool {
        let parameter =
            helper.parameters.get(position).filter(|&&it| helper[it].ty.name().is_some_and(|ty| !ty.ends_with("[]")));
        let Some(&parameter) = parameter.filter(|_| self.depth > 0 && helper.file.spend()) else { return true };
        let held = holders_of(helper, parameter);
        let releases = |call: &CallStep| self.later.calls.iter().any(|wanted| wanted.has_name(&call.callee.name));
        // An empty body is there to be overridden.
        helper.calls().next().is_none() && !helper.head().is_private && !helper.head().is_static
            || helper.users(&held).into_iter().filter_map(|step| helper.flow().call(step)).any(releases)
            || !Custody { depth: self.depth - 1, ..*self }.handovers(helper, &held, None).is_empty()
    }
}

/// Looks for a way out on which the call is not made.
struct Unreleased<'a> {
    code: Code<'a>,
    start: StepId,
    exits: Exits,
    ends: FxHashSet<StepId>,
    /// Past this step there is no release to come.
    last_end: Option<StepId>,
    is_acquired_anew: bool,
    held: &'a [ValueId],
    result: Option<ValueId>,
}

impl Unreleased<'_> {
    fn may_throw(&self, step: StepId) -> bool {
        let code = self.code;
        match (&code[step].action, self.exits) {
            (_, Exits::Normal | Exits::Failures) => false,
            // Wrapping a resource is part of acquiring it.
            (Action::Call(call), _) if step == self.start || self.held.contains(&call.result) => false,
            (Action::Call(call), Exits::Checked) => !call.callee.throws.is_empty() && call.callee.name != "close",
            (Action::Call(call), Exits::All) => {
                !idioms::is_logging(&call.callee) && !idioms::releases(&call.callee.name)
            }
            (Action::Uncaught, exits) => exits == Exits::All,
            // The end of a `finally` passes on the exception that led to it.
            (Action::Join(_), _) => code[step].after.iter().all(|link| link.kind == LinkKind::Exception),
            (action, _) => matches!(action, Action::Throw(_)),
        }
    }
}

impl Walk for Unreleased<'_> {
    type State = ();

    fn follows(&self, step: StepId, link: &Link, (): &mut ()) -> bool {
        match link.kind {
            LinkKind::Next | LinkKind::Repeat => true,
            LinkKind::Exception => self.may_throw(step),
            LinkKind::Deferred => false,
        }
    }

    /// A null resource, or a `tryLock()` that said no, leaves nothing to release.
    fn is_settled_by(&self, facts: &[Fact], (): &()) -> bool {
        facts.iter().any(|fact| match (fact.left, fact.right) {
            (Quantity::Value(value), Quantity::Null) => {
                fact.bound.admits(0) && (self.held.contains(&value) || self.is_result(value))
            }
            (Quantity::Value(value), Quantity::Zero) => {
                let asks_resource = self
                    .code
                    .producer(value)
                    .and_then(|(_, call)| call.receiver.as_ref().filter(|_| idioms::asks_if_open(&call.callee.name)));
                (self.is_result(value) && self.code[value].ty.is("boolean") && !fact.bound.admits(1))
                    || asks_resource.is_some_and(|receiver| self.held.contains(&receiver.value))
            }
            _ => false,
        })
    }

    fn visit(&self, step: StepId, (): &mut ()) -> Verdict {
        let code = self.code;
        if self.ends.contains(&step) {
            return Verdict::Stop;
        }
        let leaves = match &code[step].action {
            Action::Exit { .. } => true,
            Action::Call(_) if step == self.start => self.is_acquired_anew,
            Action::Call(_) => {
                self.may_throw(step) && code[step].after.iter().all(|link| link.kind != LinkKind::Exception)
            }
            _ => false,
        };
        let is_past_all_ends =
            self.last_end.is_none_or(|last| step > last) && (self.last_end.is_some() || self.ends.is_empty());
        // Far enough that a `throw` or an exit just ahead would have ended the path.
        const CERTAIN_DISTANCE: usize = 200;
        let is_lost = is_past_all_ends
            && step.index() > self.last_end.unwrap_or(self.start).max(self.start).index() + CERTAIN_DISTANCE;
        if leaves || (is_lost && !code.is_in_loop(step)) { Verdict::Found } else { Verdict::Continue }
    }
}

impl Unreleased<'_> {
    fn is_result(&self, value: ValueId) -> bool {
        self.result.is_some_and(|result| self.code.sources(value).contains(&result))
    }
}
