//! Control flow with exception edges and value tracking, and from them the API Usage Graph.

mod graph;

pub use graph::{Aug, Edge, EdgeKind, Node, NodeKind};

use crate::java::{Unit, Unreadable};

/// The graph of `unit.file.methods()[index]`.
pub fn graph_of(_unit: &Unit, _index: usize) -> Result<Aug, Unreadable> {
    todo!()
}
