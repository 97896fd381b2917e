//! The transitive closure of `order` edges, which the paper's graphs hold and ours only imply, and its reduction.

use fixedbitset::FixedBitSet;
use petgraph::visit::{Dfs, EdgeFiltered, EdgeRef, Walker};

use crate::aug::{Aug, EdgeKind};

pub struct Reachability {
    /// For each node, the nodes that come after it.
    later: Vec<FixedBitSet>,
    earlier_counts: Vec<usize>,
}

impl Reachability {
    pub fn of(graph: &Aug) -> Self {
        let order = EdgeFiltered::from_fn(graph, |edge| EdgeRef::weight(&edge).kind == EdgeKind::Order);
        let later: Vec<FixedBitSet> = (graph.node_indices())
            .map(|start| Dfs::new(&order, start).iter(&order).skip(1).map(|node| node.index()).collect())
            .collect();
        let mut earlier_counts = vec![0; graph.node_count()];
        for node in later.iter().flat_map(FixedBitSet::ones) {
            earlier_counts[node] += 1;
        }
        Reachability { later, earlier_counts }
    }

    /// How many `order` edges enter and leave a node in the closure.
    pub fn degrees(&self, node: usize) -> (usize, usize) {
        (self.earlier_counts[node], self.later[node].count_ones(..))
    }

    /// The fewest edges that order the `kept` nodes as the whole graph does (Hsu's algorithm).
    pub fn reduced(&self, kept: &FixedBitSet) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        for node in kept.ones() {
            let mut next = &self.later[node] & kept;
            for between in self.later[node].intersection(kept) {
                next.difference_with(&self.later[between]);
            }
            edges.extend(next.ones().map(|later| (node, later)));
        }
        edges
    }
}
