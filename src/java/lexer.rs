//! Splits Java into tokens, many times faster than the parser does. Operators come one character at a time,
//! apart from `++` and `--`.

use std::ops::Range;

use memchr::{memchr, memmem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An identifier or a keyword.
    Word,
    /// A number, a character, a string or a text block.
    Literal,
    Symbol(u8),
    Comment,
    /// A literal or a comment that never ends.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub start: u32,
    pub end: u32,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn text(self, code: &str) -> &str {
        code.get(self.range()).unwrap_or_default()
    }

    pub fn is(self, symbol: u8) -> bool {
        self.kind == TokenKind::Symbol(symbol)
    }
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(code: &'a str, offset: u32) -> Self {
        Lexer { bytes: code.as_bytes(), at: offset as usize }
    }

    /// The next token that is no comment.
    pub fn token(&mut self) -> Token {
        loop {
            let token = self.token_or_comment();
            if token.kind != TokenKind::Comment {
                return token;
            }
        }
    }

    pub fn token_or_comment(&mut self) -> Token {
        self.skip_while(|byte| byte <= b' ');
        let start = self.at;
        let kind = match *self.rest() {
            [] => TokenKind::End,
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            [first, ..] if is_word_byte(first) => {
                self.skip_while(is_word_byte);
                TokenKind::Word
            }
            [b'/', b'/', ..] => {
                self.at += memchr(b'\n', self.rest()).unwrap_or(self.rest().len());
                TokenKind::Comment
            }
            [b'/', b'*', ..] => self.block_comment(),
            [b'"', b'"', b'"', ..] => self.quoted(b"\"\"\""),
            [b'"', ..] => self.quoted(b"\""),
            [b'\'', ..] => self.quoted(b"'"),
            [first, ref rest @ ..] => {
                self.at += 1 + usize::from(matches!(first, b'+' | b'-') && rest.first() == Some(&first));
                TokenKind::Symbol(first)
            }
        };
        Token { kind, start: start as u32, end: self.at as u32 }
    }

    /// Moves past the `}` that closes the `{` just read.
    pub fn skip_block(&mut self) {
        let mut depth = 1;
        while depth > 0 {
            self.skip_while(|byte| !matches!(byte, b'{' | b'}' | b'/' | b'"' | b'\''));
            match self.token_or_comment().kind {
                TokenKind::Symbol(b'{') => depth += 1,
                TokenKind::Symbol(b'}') => depth -= 1,
                TokenKind::End => return,
                _ => {}
            }
        }
    }

    fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.at..).unwrap_or_default()
    }

    fn skip_while(&mut self, skips: impl Fn(u8) -> bool) {
        let rest = self.rest();
        self.at += rest.iter().position(|&byte| !skips(byte)).unwrap_or(rest.len());
    }

    fn number(&mut self) -> TokenKind {
        let exponent = if matches!(self.rest(), [b'0', b'x' | b'X', ..]) { b'p' } else { b'e' };
        loop {
            self.skip_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.'));
            match self.bytes.get(self.at - 1..) {
                Some([last, b'+' | b'-', ..]) if last.to_ascii_lowercase() == exponent => self.at += 1,
                _ => return TokenKind::Literal,
            }
        }
    }

    fn block_comment(&mut self) -> TokenKind {
        static CLOSE: std::sync::LazyLock<memmem::Finder> = std::sync::LazyLock::new(|| memmem::Finder::new("*/"));
        self.at += 2;
        let length = CLOSE.find(self.rest());
        self.at = length.map_or(self.bytes.len(), |length| self.at + length + 2);
        if length.is_some() { TokenKind::Comment } else { TokenKind::Unclosed }
    }

    fn quoted(&mut self, quote: &[u8]) -> TokenKind {
        self.at += quote.len();
        loop {
            self.skip_while(|byte| !matches!(byte, b'"' | b'\'' | b'\\' | b'\n'));
            match self.rest() {
                rest if rest.starts_with(quote) => {
                    self.at += quote.len();
                    return TokenKind::Literal;
                }
                [] => return TokenKind::Unclosed,
                [b'\n', ..] if quote.len() == 1 => return TokenKind::Unclosed,
                [b'\\', b'"' | b'\'' | b'\\', ..] => self.at += 2,
                _ => self.at += 1,
            }
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        Some(self.token()).filter(|token| token.kind != TokenKind::End)
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}
