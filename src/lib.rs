//! Learns a rule from one fixed Java API misuse and finds that mistake wherever else it stands.
//!
//! The stable interface is the command line; [`run`] is the same thing as a function.

mod aug;
mod cli;
mod detect;
#[cfg(fuzzing)]
pub mod fuzzing;
mod git;
mod java;
mod learn;
mod report;
mod rule;

pub use cli::run;
