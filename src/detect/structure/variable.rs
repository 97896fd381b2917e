//! A value of the misuse, and what a value in the checked code must be to stand for it.

use regex_lite::Regex;

use crate::aug::{Operand, Origin, StepId, ValueId};
use crate::detect::code::Code;
use crate::java::ir::{Constant, FieldRef, Name, Type};
use crate::rule::{Api, Condition};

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

/// A compiled `[where]` entry.
#[derive(Clone)]
pub struct Filter {
    condition: Condition,
    matches: Option<Regex>,
    not_matches: Option<Regex>,
    not_from: Vec<Api>,
}

impl Variable {
    /// Whether an overload without this argument could still match.
    pub fn is_optional(&self) -> bool {
        let is_demanding = |filter: &Filter| {
            let Condition { matches, hard_coded, local, types, .. } = &filter.condition;
            matches.is_some() || *hard_coded == Some(true) || *local == Some(true) || !types.is_empty()
        };
        self.made_by.is_none() && self.fixed.is_none() && !self.filter.as_ref().is_some_and(is_demanding)
    }

    pub fn admits(&self, code: Code, operand: &Operand, step: StepId) -> bool {
        let is_fixed = |fixed: &Fixed| code.sources(operand.value).into_iter().any(|value| fixed.is(code, value));
        self.fixed.as_ref().is_none_or(is_fixed)
            && self.filter.as_ref().is_none_or(|filter| filter.admits(code, operand, step))
    }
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

impl Filter {
    /// Fails with the regular expression that is wrong, and why.
    pub fn new(condition: &Condition) -> Result<Filter, (String, regex_lite::Error)> {
        let regex =
            |text: &Option<String>| text.as_ref().map(|it| Regex::new(it).map_err(|e| (it.clone(), e))).transpose();
        Ok(Filter {
            condition: condition.clone(),
            matches: regex(&condition.matches)?,
            not_matches: regex(&condition.not_matches)?,
            not_from: condition.not_from.iter().filter_map(|name| Api::parse(name)).collect(),
        })
    }

    fn admits(&self, code: Code, operand: &Operand, step: StepId) -> bool {
        let sources = code.sources(operand.value);
        let found =
            |regex: &Regex| sources.iter().filter_map(|&it| code.constant(it)).any(|it| regex.is_match(&text_of(it)));
        let mut types = vec![&operand.ty];
        for &source in &sources {
            types.push(&code[source].ty);
            if let Origin::Field(_, field) = &code[source].origin {
                types.push(&field.created_as);
            }
        }
        let has_type =
            |names: &[String]| names.iter().any(|name| types.iter().any(|ty: &&Type| code.is_subtype(ty, name)));
        let producers = || sources.iter().filter_map(|&it| code.flow().producer(it));
        let condition = &self.condition;
        self.matches.as_ref().is_none_or(found)
            && !self.not_matches.as_ref().is_some_and(found)
            && condition
                .hard_coded
                .is_none_or(|wanted| wanted == sources.iter().all(|&it| code.is_hard_coded(it, step)))
            && condition.local.is_none_or(|wanted| wanted == producers().next().is_some())
            && (condition.types.is_empty() || has_type(&condition.types))
            && !has_type(&condition.not_type)
            && !producers().any(|(_, call)| self.not_from.iter().any(|api| api.matches(code.unit(), &code, call)))
    }
}

fn text_of(constant: &Constant) -> String {
    match constant {
        Constant::Null => "null".into(),
        Constant::Bool(truth) => truth.to_string(),
        Constant::Int(number) => number.to_string(),
        Constant::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
        Constant::Text(text) => text.to_string(),
        Constant::Class(ty) => ty.name().unwrap_or_default().into(),
    }
}
