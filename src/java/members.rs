//! Splits a file into its declarations from tokens alone, for when parsing all of it would cost too much.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::FxHasher;

use super::lexer::{Lexer, Token, TokenKind};

/// An import, the head of a type, a field, an initialiser block, or a method with all that is nested in it.
#[derive(Default)]
pub struct Member<'c> {
    pub range: Range<usize>,
    /// Of its tokens and the type that it stands in: blind to comments and layout.
    pub hash: u64,
    pub words: Vec<&'c str>,
    /// The names that it declares or imports, and maybe more.
    pub defines: Vec<&'c str>,
    /// For the head of a type, its name.
    pub declared_type: Option<&'c str>,
    /// For a method, what stands between its braces.
    pub body: Option<Range<usize>>,
    pub is_wildcard_import: bool,
}

pub fn members(code: &str) -> Vec<Member<'_>> {
    let mut splitter = Splitter { code, lexer: Lexer::new(code, 0), types: Vec::new(), hasher: FxHasher::default() };
    std::iter::from_fn(|| splitter.member()).collect()
}

/// The code with an empty body for each method that overlaps none of the `kept` byte ranges.
pub fn hollowed(code: &str, kept: &[Range<usize>]) -> String {
    let is_kept = |member: &Member| kept.iter().any(|it| it.start <= member.range.end && member.range.start <= it.end);
    let (mut hollow, mut copied) = (String::new(), 0);
    for body in members(code).into_iter().filter(|member| !is_kept(member)).filter_map(|member| member.body) {
        hollow.push_str(&code[copied..body.start]);
        copied = body.end;
    }
    hollow + &code[copied..]
}

struct Splitter<'c> {
    code: &'c str,
    lexer: Lexer<'c>,
    /// The names of the types that are open.
    types: Vec<&'c str>,
    hasher: FxHasher,
}

impl<'c> Splitter<'c> {
    fn member(&mut self) -> Option<Member<'c>> {
        self.hasher = FxHasher::default();
        self.types.last().hash(&mut self.hasher);
        let mut member = Member::default();
        let mut token = self.token(&mut member)?;
        member.range.start = token.range().start;
        let (mut brackets, mut has_parameters, mut has_value, mut previous) = (0_i64, false, false, "");
        loop {
            let text = token.text(self.code);
            match token.kind {
                TokenKind::Word if brackets == 0 && !has_value && opens_type(previous) => {
                    member.declared_type.get_or_insert(text);
                }
                TokenKind::Symbol(symbol @ (b'(' | b'=' | b',' | b';')) => {
                    member.defines.extend(member.words.last().filter(|_| brackets == 0));
                    has_value |= symbol == b'=' && brackets == 0;
                    brackets += i64::from(symbol == b'(');
                    if symbol == b';' {
                        member.is_wildcard_import = previous == "*";
                        break;
                    }
                }
                TokenKind::Symbol(b')') => (brackets, has_parameters) = (brackets - 1, true),
                TokenKind::Symbol(b'{') if brackets == 0 && member.declared_type.is_some() => {
                    self.types.extend(member.declared_type);
                    break;
                }
                TokenKind::Symbol(b'{') => {
                    let inside = self.block(token, &mut member);
                    if brackets == 0 && !has_value {
                        member.body = inside.filter(|_| has_parameters);
                        break;
                    }
                }
                TokenKind::Symbol(b'}') => {
                    self.types.pop();
                    break;
                }
                _ => {}
            }
            previous = text;
            let Some(next) = self.token(&mut member) else { break };
            token = next;
        }
        Some(Member { hash: self.hasher.finish(), ..member })
    }

    fn token(&mut self, member: &mut Member<'c>) -> Option<Token> {
        let token = Some(self.lexer.token()).filter(|token| token.kind != TokenKind::End)?;
        token.text(self.code).hash(&mut self.hasher);
        member.words.extend((token.kind == TokenKind::Word).then(|| token.text(self.code)));
        member.range.end = token.range().end;
        Some(token)
    }

    /// Reads up to the brace that closes `open`, and returns what lies between them.
    fn block(&mut self, open: Token, member: &mut Member<'c>) -> Option<Range<usize>> {
        let mut depth = 1_usize;
        loop {
            let token = self.token(member)?;
            depth = depth + usize::from(token.is(b'{')) - usize::from(token.is(b'}'));
            if depth == 0 {
                return Some(open.range().end..token.range().start);
            }
        }
    }
}

fn opens_type(word: &str) -> bool {
    matches!(word, "class" | "interface" | "enum" | "record")
}

#[cfg(test)]
mod tests {
    use super::hollowed;

    #[test]
    fn only_untouched_method_bodies_go() {
        let code = "@A(x = 1) class C { int[] n = {1}; void a() { f(\"}\"); } @B({1}) void b() { g(); } \
                    void record(Log record) { h(); } record R(int x) { int c() { return x; } } }";
        let edit = code.find("g()").unwrap();
        let expected = "@A(x = 1) class C { int[] n = {1}; void a() {} @B({1}) void b() { g(); } \
                        void record(Log record) {} record R(int x) { int c() {} } }";
        assert_eq!(hollowed(code, std::slice::from_ref(&(edit..edit + 3))), expected);
    }
}
