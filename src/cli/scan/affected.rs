//! The methods of a file in which an edit can have changed a finding, so that the rest need not be analysed.
//!
//! This goes by names alone and resolves nothing. It may pick too many methods, which costs only time.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::code::{Code, range};
use crate::java::SourceFile;

/// Indexes into `new.methods()`: those that changed, those that use something that changed, however indirectly,
/// and the private ones that any of these call, since a caller's check may be what makes them safe.
pub fn methods(new: &SourceFile, old: &SourceFile) -> Vec<usize> {
    let (new_code, old_code) = (Code::of(new), Code::of(old));
    let (mut parts, count) = (parts_of(&new_code), new.methods().len());
    let new_parts = parts.len();
    parts.extend(parts_of(&old_code));

    let mut surplus: FxHashMap<u64, isize> = FxHashMap::default();
    for (at, part) in parts.iter().enumerate() {
        *surplus.entry(part.identity).or_default() += if at < new_parts { 1 } else { -1 };
    }
    let mut is_affected: Vec<bool> = parts.iter().map(|part| surplus[&part.identity] != 0).collect();
    let standing = &parts[..new_parts];

    let users = index(standing, |part| words(part.text).filter(|word| Some(*word) != part.declared_type));
    spread(&mut is_affected, &users, |at| parts[at].defines.iter().copied());
    if parts.iter().zip(&is_affected).any(|(part, &is_affected)| is_affected && part.reaches_everything) {
        return (0..count).collect();
    }
    let private = index(standing, |part| part.defines.iter().copied().filter(|_| part.is_private_method));
    spread(&mut is_affected, &private, |at| words(parts[at].text));
    standing
        .iter()
        .zip(is_affected)
        .filter(|(_, is_affected)| *is_affected)
        .flat_map(|(it, _)| it.methods.clone())
        .collect()
}

/// A method with all that is nested in it, or a stretch of declarations between methods.
#[derive(Default)]
struct Part<'c> {
    text: &'c str,
    /// Equal for two versions that mean the same.
    identity: u64,
    defines: Vec<&'c str>,
    methods: Range<usize>,
    is_private_method: bool,
    /// A package, a wildcard import or the head of a type can change what any name means.
    reaches_everything: bool,
    declared_type: Option<&'c str>,
}

fn parts_of<'c>(code: &'c Code) -> Vec<Part<'c>> {
    let heads = code.source.methods();
    let declarations = |stretch: Range<usize>| code.slice(stretch).split_inclusive(';').map(declaration);
    let mut parts = Vec::new();
    let (mut first, mut passed) = (0, 0);
    while let Some(head) = heads.get(first) {
        let nested = heads[first + 1..].iter().take_while(|inner| head.span.contains(inner.span)).count();
        let span = range(head.span);
        let mut part = Part {
            text: code.slice(span.clone()),
            identity: hash((&head.class, head.token_hash)),
            methods: first..first + 1 + nested,
            ..Part::default()
        };
        first = part.methods.end;
        // An initialiser also stays in its declaration, which is what defines the field.
        if !head.name.starts_with('<') {
            parts.extend(declarations(passed..span.start));
            passed = span.end;
            part = Part { defines: vec![&head.name], is_private_method: head.is_private, ..part };
        }
        parts.push(part);
    }
    parts.extend(declarations(passed..code.bare.len()));
    parts
}

fn declaration(text: &str) -> Part<'_> {
    let opens_type = |word: &&str| matches!(*word, "class" | "interface" | "@interface" | "enum" | "record");
    let mut from_keyword =
        text.split_whitespace().map(|word| word.trim_start_matches(['{', '}'])).skip_while(|word| !opens_type(word));
    let declared_type = from_keyword.nth(1).and_then(|name| words(name).next());
    let is_wildcard = text.trim_end_matches(';').trim_end().ends_with('*');
    Part {
        text,
        identity: hash(text.split_whitespace().collect::<Vec<_>>()),
        defines: text.split(['=', ',', '(', ';']).filter_map(|before| words(before).next_back()).collect(),
        reaches_everything: declared_type.is_some() || is_wildcard || words(text).next() == Some("package"),
        declared_type,
        ..Part::default()
    }
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && !matches!(letter, '_' | '$')).filter(|word| !word.is_empty())
}

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

/// For each name, the parts that have it.
fn index<'p, 'c, Names: Iterator<Item = &'c str>>(
    parts: &'p [Part<'c>],
    names: impl Fn(&'p Part<'c>) -> Names,
) -> FxHashMap<&'c str, Vec<usize>> {
    let mut index: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (at, part) in parts.iter().enumerate() {
        names(part).for_each(|name| index.entry(name).or_default().push(at));
    }
    index
}

/// Marks every part that the `index` lists under one of the `names` of a marked part, until there are no more.
fn spread<'c, Names: Iterator<Item = &'c str>>(
    is_marked: &mut [bool],
    index: &FxHashMap<&str, Vec<usize>>,
    names: impl Fn(usize) -> Names,
) {
    let mut pending: Vec<usize> = (0..is_marked.len()).filter(|&at| is_marked[at]).collect();
    let mut followed = FxHashSet::default();
    while let Some(at) = pending.pop() {
        let reached = names(at).filter(|name| followed.insert(*name)).filter_map(|name| index.get(name)).flatten();
        pending.extend(reached.filter(|&&next| !std::mem::replace(&mut is_marked[next], true)));
    }
}

#[cfg(test)]
mod tests {
    use crate::java::SourceFile;

    const FILE: &str = r#"package app;
        import java.util.*;
        import one.Gate;
        class A extends Base {
            A() { }
            static final String MODE = "AES";
            static final String NAME = MODE + "/GCM";
            Gate gate;
            void named() { use(NAME); }
            void enter() { gate.pass(); }
            void top() { middle(); }
            void middle() { if (ready()) bottom(); open(); }
            private void bottom() { work(1); }
            void open() { later(new Job() { void run() { work(2); } }); }
        }"#;

    fn affected(from: &str, to: &str) -> String {
        let parse = |text: &str| SourceFile::parse("A.java", text.as_bytes()).unwrap();
        assert!(FILE.contains(from));
        let new = parse(&FILE.replace(from, to));
        let names: Vec<_> = super::methods(&new, &parse(FILE)).into_iter().map(|at| &*new.methods()[at].name).collect();
        names.into_iter().filter(|name| !name.starts_with('<')).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn comments_and_layout_affect_nothing() {
        assert_eq!(affected("; ", ";\n /* a note */ "), "");
    }

    #[test]
    fn a_change_reaches_its_users_and_their_private_helpers() {
        assert_eq!(affected("A() { }", "A() { work(); } void added() { }"), "A added");
        assert_eq!(affected("\"AES\"", "\"DES\""), "named");
        assert_eq!(affected("one.Gate", "two.Gate"), "enter");
        assert_eq!(affected("work(2)", "work(3)"), "top middle bottom open run");
        assert_eq!(affected("if (ready()) bottom();", ""), "top middle bottom");
        assert_eq!(affected("private void bottom() { work(1); }", ""), "top middle");
    }

    #[test]
    fn some_changes_reach_everything() {
        for (from, to) in [("app", "other"), ("util.*", "sql.*"), ("Base", "Other"), ("one.Gate", "one.Base")] {
            assert_eq!(affected(from, to), "A named enter top middle bottom open run", "{to}");
        }
    }
}
