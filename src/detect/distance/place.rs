//! A distance speaks of a whole method, but a finding needs a line: this picks the action to point at.

use std::cmp::Reverse;

use petgraph::graph::NodeIndex;

use crate::aug::{Aug, NodeKind};
use crate::java::ir::Name;
use crate::rule::{ChangeRule, Surroundings};

/// The actions of a rule's misuse, the one that the fix touches most coming first.
pub struct Landmarks(Vec<(Name, Surroundings)>);

impl Landmarks {
    pub fn of(change: &ChangeRule) -> Self {
        let graph = &change.misuse;
        let mut edits = vec![0; graph.node_count()];
        for transform in &change.transforms {
            if let Some(node) = transform.misuse {
                // Not the transform's cost: one added call changes the `order` edges of every action.
                let edges = transform.fix.map(|fixed| {
                    let relabelled = graph[node].label != change.fix[fixed].label;
                    usize::from(relabelled)
                        + Surroundings::of(graph, node).edits_to(&Surroundings::of(&change.fix, fixed))
                });
                edits[node.index()] = edges.unwrap_or(transform.cost);
            }
        }
        let mut actions: Vec<NodeIndex> = actions(graph).collect();
        actions.sort_by_cached_key(|&node| {
            let values = graph.neighbors_undirected(node).filter(|&other| graph[other].kind == NodeKind::Data);
            let nearby: usize = values.map(|value| edits[value.index()]).sum();
            let is_call = !graph[node].label.starts_with('<');
            Reverse((is_call, edits[node.index()] > 0, nearby > 0, edits[node.index()], nearby))
        });
        Landmarks(actions.into_iter().map(|node| (graph[node].label.clone(), Surroundings::of(graph, node))).collect())
    }

    /// The method's action that is most like the first landmark it has; failing that, its first action or node.
    pub fn place_in(&self, method: &Aug) -> NodeIndex {
        let like_landmark = self.0.iter().find_map(|(label, surroundings)| {
            actions(method)
                .filter(|&node| method[node].label == *label)
                .min_by_key(|&node| Surroundings::of(method, node).edits_to(surroundings))
        });
        like_landmark.or_else(|| actions(method).next()).unwrap_or_default()
    }
}

fn actions(graph: &Aug) -> impl Iterator<Item = NodeIndex> {
    graph.node_indices().filter(|&node| graph[node].kind == NodeKind::Action)
}
