//! All tokens of a piece of code, and the condensed text that the parser reads in its place.

use xxhash_rust::xxh3::xxh3_64;

use crate::java::lexer::{Lexer, Token, TokenKind};

/// The deepest nesting of brackets in a file.
pub const MAX_BRACKET_DEPTH: usize = 500;

pub struct Tokens {
    pub code: Vec<Token>,
    pub comments: Vec<Token>,
    /// Where brackets first nest deeper than [`MAX_BRACKET_DEPTH`].
    pub too_deep_at: Option<u32>,
}

impl Tokens {
    pub fn of(code: &str) -> Tokens {
        let mut tokens = Tokens { code: Vec::with_capacity(code.len() / 8), comments: Vec::new(), too_deep_at: None };
        let mut lexer = Lexer::new(code, 0);
        let mut depth = 0;
        loop {
            let token = lexer.token_or_comment();
            match token.kind {
                TokenKind::End => return tokens,
                TokenKind::Comment => {
                    tokens.comments.push(token);
                    continue;
                }
                TokenKind::Symbol(b'(' | b'[' | b'{') if depth == MAX_BRACKET_DEPTH => {
                    return Tokens { too_deep_at: Some(token.start), ..tokens };
                }
                TokenKind::Symbol(b'(' | b'[' | b'{') => depth += 1,
                TokenKind::Symbol(b')' | b']' | b'}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            tokens.code.push(token);
        }
    }

    /// A stable hash of the tokens between two offsets.
    pub fn hash(&self, code: &str, start: u32, end: u32) -> u64 {
        let first = self.code.partition_point(|token| token.start < start);
        let mut spelling = Vec::with_capacity(end.saturating_sub(start) as usize);
        for token in self.code[first..].iter().take_while(|token| token.start < end) {
            spelling.extend_from_slice(code.as_bytes().get(token.range()).unwrap_or_default());
            spelling.push(b' ');
        }
        xxh3_64(&spelling)
    }
}

/// Code without comments, layout or the contents of literals, on all of which the parser is slow.
pub struct Condensed {
    pub text: Vec<u8>,
    /// For each byte of `text`, the index of the token that it stands for.
    pub origins: Vec<u32>,
}

impl Condensed {
    pub fn of(code: &str, tokens: &[Token]) -> Condensed {
        let mut text = Vec::with_capacity(tokens.len() * 5);
        let mut origins = Vec::with_capacity(text.capacity());
        for (index, &token) in tokens.iter().enumerate() {
            match token.kind {
                TokenKind::Literal => text.extend_from_slice(b"'c'"),
                TokenKind::Unclosed | TokenKind::Symbol(b'\\') => text.push(b'#'),
                _ => text.extend_from_slice(code.as_bytes().get(token.range()).unwrap_or_default()),
            }
            if token.kind == TokenKind::Word && is_keyword_used_as_name(code, tokens, index) {
                text.push(b'$');
            }
            if tokens.get(index + 1).is_some_and(|&next| would_merge(token, next)) {
                text.push(b' ');
            }
            origins.resize(text.len(), index as u32);
        }
        Condensed { text, origins }
    }
}

fn would_merge(token: Token, next: Token) -> bool {
    let is_operator = |symbol| !matches!(symbol, b'(' | b')' | b'{' | b'}' | b'[' | b']' | b';' | b',');
    match (token.kind, next.kind) {
        (TokenKind::Word, TokenKind::Word) => true,
        (TokenKind::Symbol(a), TokenKind::Symbol(b)) => token.end < next.start && is_operator(a) && is_operator(b),
        _ => false,
    }
}

/// Code older than Java 5 has variables called `enum`, and older still, methods called `assert`.
fn is_keyword_used_as_name(code: &str, tokens: &[Token], index: usize) -> bool {
    let text = |at: usize| tokens.get(at).map_or("", |token| token.text(code));
    match text(index) {
        "enum" => !matches!(text(index + 2), "{" | "implements") || text(index + 1) == ")",
        "assert" => {
            matches!(text(index.wrapping_sub(1)), "." | "void" | "boolean")
                || matches!(text(index + 1), "=" | "." | ";" | "," | ")")
                || has_several_arguments(&tokens[index + 1..])
        }
        _ => false,
    }
}

/// Whether `tokens` start with `(a, b)`, which no assertion does.
fn has_several_arguments(tokens: &[Token]) -> bool {
    let (mut depth, mut in_type_arguments) = (0, false);
    for token in tokens {
        match token.kind {
            TokenKind::Symbol(b'(' | b'{') => depth += 1,
            TokenKind::Symbol(b')' | b'}') => depth -= 1,
            TokenKind::Symbol(b'>') if depth == 1 => in_type_arguments = false,
            TokenKind::Symbol(b'<') if depth == 1 => in_type_arguments = true,
            TokenKind::Symbol(b',') if depth == 1 && !in_type_arguments => return true,
            TokenKind::Symbol(b';') => return false,
            _ => {}
        }
        if depth <= 0 {
            return false;
        }
    }
    false
}
