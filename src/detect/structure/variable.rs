//! A value of the misuse, and what a value in the checked code must be to stand for it.

use super::filter::Filter;
use crate::aug::{Operand, Operation, Origin, StepId, ValueId};
use crate::detect::code::Code;
use crate::java::ir::{Constant, FieldRef, Name, Operator};

/// An index into [`super::Pattern::variables`].
pub type Var = usize;

#[derive(Clone, Default)]
pub struct Variable {
    /// Its name in the rule's Java, if it has one.
    pub name: Option<Name>,
    /// The call of the pattern that yields it.
    pub made_by: Option<usize>,
    pub fixed: Option<Fixed>,
    pub filter: Option<Filter>,
}

/// What the misuse spells out.
#[derive(Clone)]
pub enum Fixed {
    Constant(Constant),
    Field(FieldRef),
}

impl Variable {
    /// Whether an overload without this argument could still match.
    pub fn is_optional(&self) -> bool {
        self.made_by.is_none() && self.fixed.is_none() && !self.filter.as_ref().is_some_and(Filter::needs_a_value)
    }

    pub fn admits(&self, code: Code, operand: &Operand, step: StepId) -> bool {
        let is_fixed = |fixed: &Fixed| choices(code, operand.value).into_iter().any(|value| fixed.is(code, value));
        self.fixed.as_ref().is_none_or(is_fixed)
            && self.filter.as_ref().is_none_or(|filter| filter.admits(code, operand, step))
    }
}

/// What a value may be, and the flags that it combines.
fn choices(code: Code, value: ValueId) -> Vec<ValueId> {
    code.closure(value, |value| match &code[value].origin {
        Origin::Merge(inputs) | Origin::Operation(Operation::Binary(Operator::BitOr), inputs) => inputs.clone(),
        _ => Vec::new(),
    })
}

impl Fixed {
    pub fn is(&self, code: Code, value: ValueId) -> bool {
        match (self, &code[value].origin) {
            (Self::Constant(wanted), Origin::Constant(found)) => wanted == found,
            (Self::Field(wanted), Origin::Field(_, found)) => is_same_field(code, wanted, found),
            _ => false,
        }
    }
}

pub fn is_same_field(code: Code, wanted: &FieldRef, found: &FieldRef) -> bool {
    wanted.name == found.name && wanted.owner.name().is_some_and(|owner| code.is_subtype(&found.owner, owner))
}
