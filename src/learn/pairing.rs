//! Pairs the methods of two versions of a file.

use crate::java::{MethodHead, SourceFile};

/// The indexes, before and after, of each method whose body changed.
pub fn changed_methods(before: &SourceFile, after: &SourceFile) -> Vec<(usize, usize)> {
    let (old, new) = (before.methods(), after.methods());
    let tests: [fn(&MethodHead, &MethodHead) -> bool; 6] = [
        |a, b| a.token_hash == b.token_hash && a.class == b.class,
        |a, b| a.label() == b.label() && (!a.name.starts_with('<') || is_similar(a, b)),
        |a, b| a.body_hash == b.body_hash,
        |a, b| a.name == b.name && is_similar(a, b),
        // Renamed, in a commit that also changed what the method calls.
        |a, b| a.called_names.len() > 1 && is_similar(a, b),
        |a, b| {
            a.parameter_types == b.parameter_types
                && 2 * shared_calls(a, b) > a.called_names.len().min(b.called_names.len())
        },
    ];
    let (mut open_old, mut open_new): (Vec<usize>, Vec<usize>) = ((0..old.len()).collect(), (0..new.len()).collect());
    let mut pairs = Vec::new();
    for is_pair in tests {
        open_old.retain(|&a| {
            let partner = open_new.iter().position(|&b| is_pair(&old[a], &new[b]));
            pairs.extend(partner.map(|position| (a, open_new.remove(position))));
            partner.is_none()
        });
    }
    pairs.retain(|&(a, b)| old[a].body_hash != new[b].body_hash || old[a].is_synchronized != new[b].is_synchronized);
    pairs.sort_unstable();
    pairs
}

fn is_similar(a: &MethodHead, b: &MethodHead) -> bool {
    2 * shared_calls(a, b) >= a.called_names.len().max(b.called_names.len())
}

fn shared_calls(a: &MethodHead, b: &MethodHead) -> usize {
    a.called_names.iter().filter(|name| b.called_names.contains(name)).count()
}
