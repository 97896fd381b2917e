//! What a commit message says about why the code was wrong.

const LONGEST: usize = 400;

/// The message's first paragraph of prose, else its subject if that says more than "fix". The caller has taken
/// the fix tag out.
pub fn explanation(message: &str) -> Option<String> {
    let is_trailer = |line: &str| line.split_once(": ").is_some_and(|(key, _)| key.contains('-') && !key.contains(' '));
    let mut paragraphs = message.split("\n\n").map(|paragraph| {
        let prose = paragraph.lines().filter(|line| !is_trailer(line.trim()));
        prose.flat_map(str::split_whitespace).collect::<Vec<_>>()
    });
    let subject = paragraphs.next()?;
    let words = paragraphs.chain([subject]).find(|words| words.len() > 3)?;
    let text: String = words.join(" ").chars().filter(|letter| !letter.is_control()).collect();
    Some(match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text,
    })
}
