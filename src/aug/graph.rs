//! The vocabulary of the API Usage Graph.

use crate::java::ir::{Name, Span, Type};

/// Nodes stand in the order of evaluation. `order` edges are acyclic and stored reduced.
pub type Aug = petgraph::graph::DiGraph<Node, Edge>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub kind: NodeKind,
    /// `Baz.doSomething()`, `Baz.<init>`, `<return>`; for data its simple type, its constant value or `UNKNOWN`.
    pub label: Name,
    /// The class that declares the action or that the data belongs to; unknown for primitives and control actions.
    pub api: Type,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    Action,
    Data,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub kind: EdgeKind,
    /// A guard's polarity or bound, or an argument's position. The distances ignore it.
    pub detail: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum EdgeKind {
    Recv,
    Para,
    Def,
    Order,
    Sel,
    Rep,
    Sync,
    Throw,
    Hdl,
    Finally,
    Contains,
}

impl EdgeKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Recv => "recv",
            Self::Para => "para",
            Self::Def => "def",
            Self::Order => "order",
            Self::Sel => "sel",
            Self::Rep => "rep",
            Self::Sync => "sync",
            Self::Throw => "throw",
            Self::Hdl => "hdl",
            Self::Finally => "finally",
            Self::Contains => "contains",
        }
    }

    pub fn is_data_flow(self) -> bool {
        matches!(self, Self::Recv | Self::Para | Self::Def)
    }
}
