//! Control flow with exception edges and value tracking, and from them the API Usage Graph.
//!
//! A [`Flow`] holds every flow fact of a method and answers questions about paths. An [`Aug`] is the same
//! method in the paper's vocabulary; it is drawn from the flow only where a distance or a picture needs it.

mod build;
mod export;
mod facts;
mod flow;
mod graph;
mod guards;
pub mod idioms;
mod order;
mod scopes;
#[cfg(test)]
pub mod sketch;
mod values;

pub use facts::{Bound, Fact, Quantity};
pub use flow::{Action, CallStep, Flow, Link, LinkKind, Operand, Operation, Origin, Role, StepId, ValueId};
pub use graph::{Aug, Edge, EdgeKind, Node, NodeKind};
pub use guards::Guard;
pub use scopes::ScopeKind;

use crate::java::{Unit, Unreadable};

/// The flow of `unit.file.methods()[index]`.
pub fn flow_of(unit: &Unit, index: usize) -> Result<Flow, Unreadable> {
    let method = unit.lower(index)?;
    let head = &unit.file.methods()[index];
    build::build(&method, head).ok_or_else(|| Unreadable {
        reason: format!("its control flow has more than {} steps; split the method", build::MAX_STEPS),
        line: Some(unit.file.position(head.name_span.start).line),
    })
}

/// The graph of `unit.file.methods()[index]`.
pub fn graph_of(unit: &Unit, index: usize) -> Result<Aug, Unreadable> {
    Ok(flow_of(unit, index)?.graph())
}
