//! The rule file format, and the change rule that two graphs give.

mod change;
mod format;

pub use change::{ChangeRule, Surroundings, Transform};
pub use format::{Condition, Detector, FORMAT, Fix, Level, Misuse, Origin, Rule, Test};

use crate::aug::Aug;

/// What is wrong with a rule. Whoever read the file adds its name.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}; {remedy}")]
pub struct RuleError {
    pub line: Option<u32>,
    pub cause: String,
    pub remedy: String,
}

impl Rule {
    /// Reads a rule file. Its Java is not parsed until the rule is used.
    pub fn parse(_text: &str) -> Result<Rule, RuleError> {
        todo!()
    }

    pub fn to_toml(&self) -> String {
        todo!()
    }

    /// The names, as in `MethodHead::called_names` or of the method itself, one of which a method must
    /// have for the `structure` detector to match it.
    pub fn triggers(&self) -> Vec<String> {
        todo!()
    }

    /// Whether both rules match the same code: all but prose, level and tests agree.
    pub fn matches_like(&self, _other: &Rule) -> bool {
        todo!()
    }

    /// The graphs of the misuse and of each fix.
    pub fn graphs(&self) -> Result<(Aug, Vec<Aug>), RuleError> {
        todo!()
    }
}
