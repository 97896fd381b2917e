//! Finds misuses: the rule index, the two detectors, and findings.

mod distance;
mod finding;

pub use distance::{Distance, DistanceIndex};
pub use finding::{Finding, Label, Outcome, Skip};

use std::sync::Arc;

use crate::java::Unit;
use crate::rule::{Detector, Level, Rule, RuleError};

/// A rule that need not be read until a method names one of its triggers.
pub struct RuleEntry {
    pub id: String,
    /// Names the rule's file in errors.
    pub file: String,
    pub detector: Detector,
    pub triggers: Vec<String>,
    pub load: Box<dyn Fn() -> Result<Arc<Rule>, RuleError> + Send + Sync>,
}

impl RuleEntry {
    pub fn of(_rule: Arc<Rule>, _file: String) -> Self {
        todo!()
    }
}

#[derive(Clone, Debug)]
pub struct Settings {
    /// Overrides each rule's own.
    pub detector: Option<Detector>,
    pub distance: Distance,
    /// A `distance` rule applies to a method whose distance to its misuse is below this.
    pub threshold: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Settings { detector: None, distance: Distance::default(), threshold: distance::DEFAULT_THRESHOLD }
    }
}

/// A rule that turned out to be faulty when it was first needed.
#[derive(Clone, Debug)]
pub struct BrokenRule {
    pub file: String,
    pub error: RuleError,
}

/// Rules indexed by trigger and compiled on first use. Shared between threads.
pub struct RuleSet {}

impl RuleSet {
    pub fn new(_entries: Vec<RuleEntry>, _settings: Settings) -> Self {
        todo!()
    }

    /// Checks the given methods of a file; those with a syntax error are listed as skipped. `level_of` gives
    /// the level of the rule at an index of `entries` in this file, or none to leave the rule out.
    /// Each rule reports on its own: see [`merge`].
    pub fn check(
        &self,
        _unit: &Unit,
        _methods: &[usize],
        _level_of: &dyn Fn(usize) -> Option<Level>,
    ) -> Result<Outcome, BrokenRule> {
        todo!()
    }
}

/// Makes one finding of those that several rules made of one mistake, and sorts by path and position.
pub fn merge(_findings: Vec<Finding>) -> Vec<Finding> {
    todo!()
}

/// Compiles a rule, to see that it can be used.
pub fn validate(_rule: &Rule) -> Result<(), RuleError> {
    todo!()
}

/// Tries a rule on its own misuse, its fixes and its tests, and describes each wrong result.
pub fn self_test(_rule: &Arc<Rule>) -> Result<Vec<String>, RuleError> {
    todo!()
}
