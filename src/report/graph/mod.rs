//! Draws methods' graphs and change rules as DOT, Mermaid or JSON.

mod dot;
mod json;
mod mermaid;
mod picture;

use crate::aug::Aug;
use crate::detect::Skip;
use crate::java::SourceFile;
use crate::rule::ChangeRule;
use picture::Picture;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum GraphFormat {
    /// For Graphviz
    #[default]
    Dot,
    /// For Markdown on GitHub
    Mermaid,
    /// For scripts
    Json,
}

/// Draws graphs of one file, each given with the index of its method. Only JSON has room for the skips.
pub fn draw_methods(file: &SourceFile, graphs: &[(usize, Aug)], skipped: &[Skip], format: GraphFormat) -> String {
    let picture = || Picture::of_methods(graphs.iter().map(|(method, graph)| (file.methods()[*method].label(), graph)));
    match format {
        GraphFormat::Dot => dot::render(&picture()),
        GraphFormat::Mermaid => mermaid::render(&picture()),
        GraphFormat::Json => json::methods(file, graphs, skipped),
    }
}

/// Draws a rule, given as one change rule for each of its fixes.
pub fn draw_change_rules(id: &str, changes: &[ChangeRule], format: GraphFormat) -> String {
    match format {
        GraphFormat::Dot => dot::render(&Picture::of_changes(changes)),
        GraphFormat::Mermaid => mermaid::render(&Picture::of_changes(changes)),
        GraphFormat::Json => json::changes(id, changes),
    }
}
