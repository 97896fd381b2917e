//! Replaces Unicode escapes, as a Java compiler does before it looks for tokens.

use crate::java::literal::unicode_escape;

/// Maps offsets in the translated code back to the text as written.
#[derive(Default)]
pub struct Shifts {
    /// After each escape: the offset in the code, and how many more bytes the text has up to there.
    after_escapes: Vec<(u32, u32)>,
}

impl Shifts {
    pub fn text_offset(&self, code_offset: u32) -> u32 {
        let passed = self.after_escapes.partition_point(|&(offset, _)| offset <= code_offset);
        code_offset + self.after_escapes[..passed].last().map_or(0, |&(_, shift)| shift)
    }
}

/// The translated code, or `None` if `text` has no escape.
pub fn translate(text: &str) -> Option<(String, Shifts)> {
    let (mut code, mut shifts, mut copied) = (String::new(), Shifts::default(), 0);
    for start in memchr::memmem::find_iter(text.as_bytes(), "\\u") {
        let is_escaped = || text[..start].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        if start < copied || is_escaped() {
            continue;
        }
        if let Some((character, length)) = character(&text[start..]) {
            code.push_str(&text[copied..start]);
            code.push(character);
            copied = start + length;
            shifts.after_escapes.push((code.len() as u32, (copied - code.len()) as u32));
        }
    }
    (copied > 0).then(|| (code + &text[copied..], shifts))
}

/// A lone surrogate is no `char`; it can only stand in a literal or a comment, and stays as written.
fn character(escape: &str) -> Option<(char, usize)> {
    let unit_at = |offset: usize| {
        let (unit, length) = unicode_escape(escape.get(offset..)?.strip_prefix('\\')?)?;
        Some((unit, offset + 1 + length))
    };
    let (first, end) = unit_at(0)?;
    match char::from_u32(first.into()) {
        Some('\r') => Some(('\n', end)),
        Some(character) => Some((character, end)),
        None => unit_at(end).and_then(|(second, end)| Some((char::decode_utf16([first, second]).next()?.ok()?, end))),
    }
}
