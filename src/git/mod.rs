//! Index, trees, diffs and messages. The only module that names gix.
