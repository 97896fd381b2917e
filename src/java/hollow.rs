//! Empties the methods that an edit did not touch, so that parsing a large file for one change costs little.

use std::ops::Range;

use super::lexer::{Lexer, TokenKind};

/// The code with an empty body for each method that overlaps none of the `kept` byte ranges.
pub fn hollowed(code: &str, kept: &[Range<usize>]) -> String {
    let (mut hollow, mut copied) = (String::new(), 0);
    let mut lexer = Lexer::new(code, 0);
    let mut member = Member::default();
    loop {
        let token = lexer.token();
        match token.kind {
            TokenKind::End | TokenKind::Unclosed => break,
            TokenKind::Symbol(b'{') if member.is_method() => {
                let Some(close) = closing_brace(&mut lexer) else { break };
                if !kept.iter().any(|range| range.start <= close && member.start <= range.end) {
                    hollow.push_str(&code[copied..token.end as usize]);
                    copied = close;
                }
                member = Member { start: close + 1, ..Member::default() };
            }
            TokenKind::Symbol(b'{' | b'}' | b';') => member = Member { start: token.end as usize, ..Member::default() },
            TokenKind::Symbol(b'(') => member.open_brackets += 1,
            TokenKind::Symbol(b')') => (member.open_brackets, member.has_parameters) = (member.open_brackets - 1, true),
            TokenKind::Symbol(b'=') if member.open_brackets == 0 => member.is_other = true,
            TokenKind::Word if member.open_brackets == 0 => {
                member.is_other |= matches!(token.text(code), "class" | "interface" | "enum" | "record");
            }
            _ => {}
        }
    }
    hollow + &code[copied..]
}

/// What has been read of a declaration.
#[derive(Default)]
struct Member {
    start: usize,
    open_brackets: i64,
    has_parameters: bool,
    /// A type, or a field with an initialiser.
    is_other: bool,
}

impl Member {
    fn is_method(&self) -> bool {
        self.has_parameters && self.open_brackets == 0 && !self.is_other
    }
}

fn closing_brace(lexer: &mut Lexer) -> Option<usize> {
    let mut depth = 1_usize;
    loop {
        let token = lexer.token();
        match token.kind {
            TokenKind::End | TokenKind::Unclosed => return None,
            TokenKind::Symbol(b'{') => depth += 1,
            TokenKind::Symbol(b'}') if depth == 1 => return Some(token.start as usize),
            TokenKind::Symbol(b'}') => depth -= 1,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::hollowed;

    #[test]
    fn only_untouched_method_bodies_go() {
        let code = "@A(x = 1) class C { int[] n = {1}; void a() { f(\"}\"); } @B({1}) void b() { g(); } \
                    record R(int x) { int c() { return x; } } }";
        let edit = code.find("g()").unwrap();
        let expected = "@A(x = 1) class C { int[] n = {1}; void a() {} @B({1}) void b() { g(); } \
                        record R(int x) { int c() {} } }";
        assert_eq!(hollowed(code, std::slice::from_ref(&(edit..edit + 3))), expected);
    }
}
