//! Finds likely misuse fixes in untagged history, and ranks what they teach.

mod ranking;
mod sieve;

pub use ranking::{Clue, rank};
pub use sieve::{is_likely_fix, small_edit};

use super::print::words;

/// Whether a word of the message starts with one of these stems.
fn has_stem(message: &str, stems: &str) -> bool {
    words(message).iter().any(|word| stems.split(' ').any(|stem| word.starts_with(stem)))
}
