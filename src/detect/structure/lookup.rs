//! Look-ups that cannot come back empty, since the code has just seen to the key.

use crate::aug::{Bound, CallStep, Origin, StepId, ValueId, idioms};
use crate::detect::code::Code;

/// How many dominators are searched for that.
const REACH: usize = 200;

/// Whether the key of the call that made a value was tested for, stored, or taken from the same container.
pub fn is_sure_to_find(code: Code, value: ValueId) -> bool {
    let Some((step, lookup)) = code.producer(value) else { return false };
    let (Some(container), Some(key)) = (&lookup.receiver, lookup.arguments.first()) else { return false };
    let is_on_container =
        |call: &CallStep| call.receiver.as_ref().is_some_and(|it| code.same(it.value, container.value));
    let has_key = |call: &CallStep| {
        is_on_container(call) && call.arguments.first().is_some_and(|it| code.same(it.value, key.value))
    };
    let is_asked = |call: &CallStep| has_key(call) && idioms::asks_for_key(&call.callee.name);
    let is_stored = |call: &CallStep| {
        has_key(call) && idioms::starts_with_word(&call.callee.name, &["put", "add", "register", "compute", "set"])
    };
    let is_confirmed = |earlier: StepId| {
        let mut facts = code.facts_at(earlier).iter().filter(|fact| fact.bound == Bound::Exactly(1));
        facts.any(|fact| fact.left.value().and_then(|it| code.producer(it)).is_some_and(|(_, call)| is_asked(call)))
    };
    // `if (!map.containsKey(key)) map.put(key, value);`
    let is_made_sure = |earlier: StepId| {
        code.call(earlier).is_some_and(|call| {
            is_stored(call)
                || (is_asked(call) && code.steps_between(earlier, step).filter_map(|it| code.call(it)).any(is_stored))
        })
    };
    let mut lineage = std::iter::successors(Some(key.value), |&it| match code[it].origin {
        Origin::Item(source) => Some(source),
        Origin::LambdaParameter(lambda) => Some(code.call(*code[lambda].uses.first()?)?.receiver.as_ref()?.value),
        _ => code.producer(it)?.1.operands().next().map(|operand| operand.value),
    });
    lineage.any(|it| {
        it != key.value && code.producer(it).is_some_and(|(_, call)| is_on_container(call) && call.arguments.is_empty())
    }) || code.dominators(step).take(REACH).any(|earlier| is_confirmed(earlier) || is_made_sure(earlier))
}
