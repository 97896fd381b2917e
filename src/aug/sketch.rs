//! Small graphs for tests: written out, or drawn at random.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Aug, Edge, EdgeKind, Node, NodeKind};
use crate::java::ir::{Span, Type};

/// A node is `label` or `label@api`; it is an action if its label has `(` or `<`.
pub fn graph(nodes: &[&str], edges: &[(u32, EdgeKind, u32)]) -> Aug {
    let mut graph = Aug::default();
    for node in nodes {
        let (label, api) =
            node.split_once('@').map_or((*node, Type::UNKNOWN), |(label, api)| (label, Type::named(api)));
        let kind = if label.contains(['(', '<']) { NodeKind::Action } else { NodeKind::Data };
        graph.add_node(Node { kind, label: label.into(), api, span: Span::default() });
    }
    for &(from, kind, to) in edges {
        graph.add_edge(from.into(), to.into(), Edge { kind, detail: None });
    }
    graph
}

/// Graphs over so few labels that they share features. The first node has an API, and `order` edges go forwards.
pub fn any_graph(most_nodes: usize) -> impl Strategy<Value = Aug> {
    const LABELS: [&str; 6] = ["A@p.q.A", "A.f()@p.q.A", "B.g()@r.B", "B@r.B", "<return>", "UNKNOWN"];
    const KINDS: [EdgeKind; 5] = [EdgeKind::Recv, EdgeKind::Def, EdgeKind::Order, EdgeKind::Sel, EdgeKind::Finally];
    let others = prop::collection::vec(prop::sample::select(&LABELS), 0..most_nodes);
    let edges = prop::collection::vec((0..64u32, prop::sample::select(&KINDS), 0..64u32), 0..2 * most_nodes);
    (prop::sample::select(&LABELS[..4]), others, edges).prop_map(|(first, mut nodes, mut edges)| {
        nodes.insert(0, first);
        for (from, _, to) in &mut edges {
            (*from, *to) = (*from % nodes.len() as u32, *to % nodes.len() as u32);
        }
        edges.retain(|&(from, kind, to)| from < to || (from > to && kind != EdgeKind::Order));
        graph(&nodes, &edges)
    })
}

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}
