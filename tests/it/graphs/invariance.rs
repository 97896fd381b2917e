//! What does not change a program does not change its graphs.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use regex_lite::Regex;

use super::{FILES, compact_methods, graphs_of};

const GAPS: [&str; 8] =
    [" ", " ", "\n", "\r\n\t", "\n\n   ", " /* if (x.y()) { */ ", " // é \"; }\n", " /** {@code a} */\n"];
/// A name is one of these and a letter.
const STEMS: [&str; 6] = ["value", "_", "$", "größe", "Item", "N_"];

fn tokens(java: &str) -> Vec<&str> {
    let token = Regex::new(r#"(?s)""".*?"""|"[^"]*"|\d[\w.]*|\w+|[-+*/=!<>&|:]+|\S"#).unwrap();
    token.find_iter(java).map(|found| found.as_str()).collect()
}

fn disguised(java: &str, letters: &[char], stems: &[&str], gaps: &[&str]) -> String {
    let renamed = |token: &str| match *token.as_bytes() {
        [letter @ b'a'..=b'z'] => {
            format!("{}{}", stems[usize::from(letter - b'a')], letters[usize::from(letter - b'a')])
        }
        _ => token.to_owned(),
    };
    tokens(java).into_iter().zip(gaps.iter().cycle()).map(|(token, gap)| renamed(token) + gap).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 6, max_shrink_iters: 20, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn renaming_locals_reformatting_and_comments_leave_graphs_unchanged(
        letters in Just(('a'..='z').collect::<Vec<_>>()).prop_shuffle(),
        stems in prop::collection::vec(prop::sample::select(&STEMS), 26),
        gaps in prop::collection::vec(prop::sample::select(&GAPS), 1..40),
    ) {
        for (file, java) in FILES {
            let disguised = disguised(java, &letters, &stems, &gaps);
            let (plain, other) = (graphs_of(file, java), graphs_of(file, &disguised));
            prop_assert_eq!(compact_methods(&plain), compact_methods(&other), "{}", disguised);
        }
    }
}
