//! What DOT and Mermaid both show, in the paper's notation. Its texts are single lines, not yet quoted.

use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;

use crate::aug::{Aug, NodeKind};
use crate::report::harmless;
use crate::rule::ChangeRule;

/// A constant may be a page of text.
const LONGEST_LABEL: usize = 60;

#[derive(Default)]
pub struct Picture {
    pub frames: Vec<Frame>,
    pub arrows: Vec<Arrow>,
    figure_count: usize,
}

/// A titled box around one graph.
pub struct Frame {
    pub title: String,
    pub figures: Vec<Figure>,
}

pub struct Figure {
    pub id: usize,
    pub label: String,
    /// None for an ε-node.
    pub kind: Option<NodeKind>,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub flow: Flow,
}

#[derive(Clone, Copy)]
pub enum Flow {
    Data,
    Control,
    Transform,
}

impl Picture {
    pub fn of_methods<'a>(methods: impl Iterator<Item = (String, &'a Aug)>) -> Self {
        let mut picture = Picture::default();
        for (title, graph) in methods {
            let frame = picture.frame(&title, graph);
            picture.frames.push(frame);
        }
        picture
    }

    pub fn of_changes(changes: &[ChangeRule]) -> Self {
        let mut picture = Picture::default();
        for (index, change) in changes.iter().enumerate() {
            let number = if changes.len() > 1 { format!(" {}", index + 1) } else { String::new() };
            let mut misuse = picture.frame(&format!("misuse{number}"), &change.misuse);
            let mut fix = picture.frame(&format!("fix{number}"), &change.fix);
            for transform in &change.transforms {
                let from = picture.node_or_epsilon(&mut misuse, transform.misuse);
                let to = picture.node_or_epsilon(&mut fix, transform.fix);
                picture.arrows.push(Arrow { from, to, label: "transform".to_owned(), flow: Flow::Transform });
            }
            picture.frames.extend([misuse, fix]);
        }
        picture
    }

    fn frame(&mut self, title: &str, graph: &Aug) -> Frame {
        let first = self.figure_count;
        let figures = graph.node_weights().map(|node| self.figure(&node.label, Some(node.kind))).collect();
        self.arrows.extend(graph.edge_references().map(|edge| {
            let kind = edge.weight().kind;
            let detail = edge.weight().detail.as_ref().map(|detail| format!(" {detail}")).unwrap_or_default();
            Arrow {
                from: first + edge.source().index(),
                to: first + edge.target().index(),
                label: shortened(&format!("{}{detail}", kind.name())),
                flow: if kind.is_data_flow() { Flow::Data } else { Flow::Control },
            }
        }));
        Frame { title: harmless(title), figures }
    }

    fn figure(&mut self, label: &str, kind: Option<NodeKind>) -> Figure {
        self.figure_count += 1;
        Figure { id: self.figure_count - 1, label: shortened(label), kind }
    }

    fn node_or_epsilon(&mut self, frame: &mut Frame, node: Option<NodeIndex>) -> usize {
        let position = node.map_or(frame.figures.len(), NodeIndex::index);
        if node.is_none() {
            frame.figures.push(self.figure("ε", None));
        }
        frame.figures[position].id
    }
}

fn shortened(label: &str) -> String {
    match label.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => harmless(&label[..end]) + "…",
        None => harmless(label),
    }
}
