//! Suggests what a misspelt name was meant to be.

/// The candidate that `name` is most likely a slip for.
pub fn closest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let name = name.to_lowercase();
    let scored = candidates.into_iter().map(|candidate| (strsim::jaro_winkler(&name, candidate), candidate));
    scored.filter(|(score, _)| *score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}

/// Adds a suggestion to serde's "unknown field `x`, expected one of `a`, `b`".
pub fn improve_serde_message(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    let suggestion = quoted.next().filter(|_| message.starts_with("unknown ")).and_then(|name| closest(name, quoted));
    let message = message.trim_end().replacen("unknown field", "unknown key", 1).replacen("variant", "value", 1);
    match (suggestion, message.split_once(", expected")) {
        (Some(name), Some((unknown, _))) => format!("{unknown}; did you mean `{name}`?"),
        _ => message,
    }
}
