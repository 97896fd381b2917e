//! Decodes and parses Java, resolves its types, and lowers methods to a small typed IR.
//! The only module that names tree-sitter.

pub mod ir;

use ir::{Method, Name, Span, Type};

/// Why a file or a method could not be analysed.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{reason}")]
pub struct Unreadable {
    pub reason: String,
    pub line: Option<u32>,
}

/// Decodes a text file as people save them (byte-order marks, UTF-16, legacy code pages), with `\n` line ends.
pub fn decode(_bytes: &[u8]) -> Result<String, Unreadable> {
    todo!()
}

/// The Java files of one snapshot of a project. Paths are relative and use `/`.
pub trait Sources: Sync {
    /// The paths of all files called `{stem}.java`.
    fn paths_named(&self, stem: &str) -> Vec<String>;
    fn read(&self, path: &str) -> Option<Vec<u8>>;
}

/// A project with no other files.
pub struct NoSources;

impl Sources for NoSources {
    fn paths_named(&self, _: &str) -> Vec<String> {
        Vec::new()
    }

    fn read(&self, _: &str) -> Option<Vec<u8>> {
        None
    }
}

/// What is known of types beyond one snapshot: the JDK, jars, and files already outlined, by content.
#[derive(Default)]
pub struct Libraries {}

impl Libraries {
    pub fn add_jar(&mut self, _bytes: Vec<u8>) -> Result<(), Unreadable> {
        todo!()
    }
}

/// The types of one snapshot, found on demand. Shared between threads.
pub struct Project<'a> {
    _sources: &'a dyn Sources,
}

impl<'a> Project<'a> {
    pub fn new(_sources: &'a dyn Sources, _libraries: &'a Libraries) -> Self {
        todo!()
    }

    pub fn open<'u>(&'u self, _file: &'u SourceFile) -> Unit<'u> {
        todo!()
    }
}

/// One file within its project. Its own types come before the snapshot's.
pub struct Unit<'a> {
    pub file: &'a SourceFile,
}

impl Unit<'_> {
    /// Lowers `file.methods()[index]`.
    pub fn lower(&self, _index: usize) -> Result<Method, Unreadable> {
        todo!()
    }

    /// Whether `ty` is `ancestor` or known to inherit from it.
    pub fn is_subtype(&self, _ty: &Type, _ancestor: &str) -> bool {
        todo!()
    }

    /// Whether the declarations of `ty` and of all its supertypes are in sight.
    pub fn is_fully_known(&self, _ty: &Type) -> bool {
        todo!()
    }

    /// The most general known supertype of `ty` (or itself), other than `Object`, that declares such a method.
    pub fn first_declarer(&self, _ty: &Type, _method: &str, _arity: usize) -> Option<Type> {
        todo!()
    }
}

/// Whether the JDK's public API has this type.
pub fn is_jdk_type(_ty: &Type) -> bool {
    todo!()
}

/// A parsed file. `Send` and `Sync`.
pub struct SourceFile {}

/// Lines and columns count from 1; columns count Unicode code points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl SourceFile {
    pub fn parse(_path: &str, _bytes: &[u8]) -> Result<SourceFile, Unreadable> {
        todo!()
    }

    pub fn path(&self) -> &str {
        todo!()
    }

    /// The decoded text, which spans refer to.
    pub fn text(&self) -> &str {
        todo!()
    }

    pub fn position(&self, _offset: u32) -> Position {
        todo!()
    }

    /// Everything with code to run, in source order, the methods of nested, local and anonymous classes included.
    pub fn methods(&self) -> &[MethodHead] {
        todo!()
    }

    /// Syntax errors that stand in no method.
    pub fn stray_errors(&self) -> &[Unreadable] {
        todo!()
    }

    pub fn comments(&self) -> &[Span] {
        todo!()
    }

    /// Each string of each `@SuppressWarnings`, with its own span and that of the declaration it covers.
    pub fn suppressed_warnings(&self) -> &[SuppressedWarning] {
        todo!()
    }

    /// Whether a generator's annotation or header comment marks the file.
    pub fn is_generated(&self) -> bool {
        todo!()
    }
}

pub struct SuppressedWarning {
    pub value: String,
    pub span: Span,
    pub covers: Span,
}

/// What is known of a method without resolving any type.
#[derive(Clone, Debug)]
pub struct MethodHead {
    /// The simple name of the nearest named class.
    pub class: Name,
    /// A constructor bears its class's name; a field initialiser or an initialiser block is `<init>` or `<clinit>`.
    pub name: Name,
    /// Erased simple names, as written: `List`, `int[]`; varargs as an array.
    pub parameter_types: Vec<Name>,
    pub span: Span,
    pub name_span: Span,
    pub is_static: bool,
    pub is_private: bool,
    pub is_synchronized: bool,
    /// Sorted and distinct: the methods it calls or refers to, the simple names of the types it instantiates,
    /// `iterator` for a for-each loop and `close` for a try-with-resources.
    pub called_names: Vec<Name>,
    /// A stable hash of its tokens: blind to comments and layout.
    pub token_hash: u64,
    /// The same of its body alone.
    pub body_hash: u64,
    pub syntax_error: Option<Unreadable>,
}

impl MethodHead {
    /// `Uses.notify(Hub, List)`
    pub fn label(&self) -> String {
        format!("{}.{}({})", self.class, self.name, self.parameter_types.join(", "))
    }

    /// Whether a user's `name`, `name(Type, Type)` or `Class.name(Type, Type)` means this method.
    pub fn is_named(&self, _query: &str) -> bool {
        todo!()
    }
}
