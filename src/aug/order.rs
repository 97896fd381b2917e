//! The `order` edges: reachability between actions, reduced.

use fixedbitset::FixedBitSet;

use super::flow::{Flow, LinkKind, StepId};

/// Pairs of ranks. `rank_of` numbers the actions in the order of their first steps; the copies of a `finally`
/// share ranks.
pub fn reduced_order(flow: &Flow, actions: usize, rank_of: impl Fn(StepId) -> Option<usize>) -> Vec<(usize, usize)> {
    let mut direct = vec![Vec::new(); actions];
    let mut ancestors = vec![FixedBitSet::new(); actions];
    let mut latest: Vec<Vec<usize>> = Vec::new();
    for step in flow.steps() {
        let links = flow[step].before.iter().filter(|link| matches!(link.kind, LinkKind::Next | LinkKind::Deferred));
        let mut before = nearest(links.flat_map(|link| &latest[link.step.index()]).copied().collect(), &ancestors);
        if let Some(rank) = rank_of(step) {
            before.retain(|&earlier| earlier < rank);
            inherit(&mut ancestors, rank, &before);
            direct[rank].append(&mut before);
            before.push(rank);
        }
        latest.push(before);
    }
    // Later copies may have added ancestors to actions whose successors were already done.
    let mut edges = Vec::new();
    for (rank, before) in direct.into_iter().enumerate() {
        let before = nearest(before, &ancestors);
        inherit(&mut ancestors, rank, &before);
        edges.extend(before.into_iter().rev().map(|earlier| (earlier, rank)));
    }
    edges
}

fn inherit(ancestors: &mut [FixedBitSet], rank: usize, parents: &[usize]) {
    let (earlier, rest) = ancestors.split_at_mut(rank);
    for &parent in parents {
        rest[0].union_with(&earlier[parent]);
        rest[0].grow_and_insert(parent);
    }
}

/// Drops the ranks that precede another of them.
fn nearest(mut ranks: Vec<usize>, ancestors: &[FixedBitSet]) -> Vec<usize> {
    if ranks.len() > 1 {
        ranks.sort_unstable_by(|a, b| b.cmp(a));
        ranks.dedup();
        let mut covered = FixedBitSet::new();
        ranks.retain(|&rank| {
            let is_nearest = !covered.contains(rank);
            covered.union_with(&ancestors[rank]);
            is_nearest
        });
    }
    ranks
}
