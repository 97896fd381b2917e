//! The syntax tree of a piece of code. Offsets refer to the code, in which Unicode escapes are already replaced;
//! only a [`Span`] refers to the text as written.

pub mod escapes;
mod kinds;
mod parser;
mod repair;
pub mod tokens;

pub use kinds::{Field, Kind};

use super::ir::Span;
use super::lexer::Token;
use escapes::Shifts;
use tokens::Tokens;

#[derive(Clone, Copy)]
pub struct RawNode {
    kind: Kind,
    field: Field,
    start: u32,
    end: u32,
    /// The index of the first node after its descendants.
    next: u32,
}

pub struct Tree {
    pub code: String,
    pub shifts: Shifts,
    /// The offsets of syntax errors, in order.
    pub errors: Vec<u32>,
    nodes: Vec<RawNode>,
}

impl Tree {
    /// The bodies of methods with syntax errors are emptied, in which case `code` is left as it is; otherwise the tree
    /// takes it. `None` if the parser gave up.
    pub fn parse(code: &mut String, tokens: &[Token], shifts: Shifts) -> Option<Tree> {
        let parsed = parser::parse(code, tokens).filter(|parsed| parsed.errors.is_empty());
        if let Some(parser::Parsed { nodes, errors }) = parsed {
            return Some(Tree { code: std::mem::take(code), shifts, errors, nodes });
        }
        let repaired = repair::repair(code, tokens);
        let mut tree = Tree { shifts, ..Tree::of_snippet(repaired.code)? };
        tree.errors.extend(repaired.errors);
        tree.errors.sort_unstable();
        Some(tree)
    }

    /// Code without Unicode escapes, parsed as it is.
    pub fn of_snippet(code: String) -> Option<Tree> {
        let tokens = Some(Tokens::of(&code)).filter(|tokens| tokens.too_deep_at.is_none())?;
        let parser::Parsed { nodes, errors } = parser::parse(&code, &tokens.code)?;
        Some(Tree { code, shifts: Shifts::default(), errors, nodes })
    }

    pub fn root(&self) -> Node<'_> {
        self.node(NodeId(0))
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { tree: self, index: id.0 }
    }

    pub fn span(&self, start: u32, end: u32) -> Span {
        Span { start: self.shifts.text_offset(start), end: self.shifts.text_offset(end) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    index: u32,
}

impl<'t> Node<'t> {
    fn raw(self) -> &'t RawNode {
        &self.tree.nodes[self.index as usize]
    }

    pub fn id(self) -> NodeId {
        NodeId(self.index)
    }

    pub fn kind(self) -> Kind {
        self.raw().kind
    }

    /// The role that it has in its parent.
    pub fn field(self) -> Field {
        self.raw().field
    }

    pub fn start(self) -> u32 {
        self.raw().start
    }

    pub fn end(self) -> u32 {
        self.raw().end
    }

    pub fn span(self) -> Span {
        self.tree.span(self.start(), self.end())
    }

    pub fn text(self) -> &'t str {
        self.tree.code.get(self.start() as usize..self.end() as usize).unwrap_or_default()
    }

    /// The operator that follows it.
    pub fn operator_after(self) -> &'t str {
        let start = super::lexer::Lexer::new(&self.tree.code, self.end()).token().start;
        let rest = self.tree.code.get(start as usize..).unwrap_or_default();
        let length = match rest.as_bytes() {
            [b'>', b'>', b'>', ..] => 3,
            [a @ (b'<' | b'>' | b'&' | b'|'), b, ..] if a == b => 2,
            _ => 1,
        };
        rest.get(..length + usize::from(rest.as_bytes().get(length) == Some(&b'='))).unwrap_or_default()
    }

    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let within = move |index| (index < self.raw().next).then_some(Node { index, ..self });
        std::iter::successors(within(self.index + 1), move |child| within(child.raw().next))
    }

    /// Itself and all below it, in source order.
    pub fn descendants(self) -> impl Iterator<Item = Node<'t>> {
        self.descendants_pruned(|_| false)
    }

    /// Like [`Node::descendants`], but with nothing from below a node that `is_leaf`.
    pub fn descendants_pruned(self, is_leaf: impl Fn(Node<'t>) -> bool) -> impl Iterator<Item = Node<'t>> {
        std::iter::successors(Some(self), move |&node| {
            let index = if is_leaf(node) { node.raw().next } else { node.index + 1 };
            (index < self.raw().next).then_some(Node { index, ..self })
        })
    }

    pub fn first_child(self) -> Option<Node<'t>> {
        self.children().next()
    }

    pub fn child(self, field: Field) -> Option<Node<'t>> {
        self.children().find(|child| child.field() == field)
    }

    pub fn children_of_kind(self, kind: Kind) -> impl Iterator<Item = Node<'t>> {
        self.children().filter(move |child| child.kind() == kind)
    }

    pub fn child_of_kind(self, kind: Kind) -> Option<Node<'t>> {
        self.children_of_kind(kind).next()
    }

    /// The children of the child in that role.
    pub fn list(self, field: Field) -> impl Iterator<Item = Node<'t>> {
        self.child(field).into_iter().flat_map(Node::children)
    }

    pub fn has_modifier(self, modifier: &str) -> bool {
        self.child_of_kind(Kind::Modifiers).is_some_and(|all| all.children().any(|child| child.text() == modifier))
    }

    pub fn without_parentheses(mut self) -> Node<'t> {
        while let (Kind::Parenthesized, Some(inner)) = (self.kind(), self.first_child()) {
            self = inner;
        }
        self
    }

    /// The number of `[]` after the name that it declares.
    pub fn extra_dimensions(self) -> usize {
        self.child_of_kind(Kind::Dimensions).map_or(0, |dimensions| dimensions.text().matches('[').count())
    }
}
