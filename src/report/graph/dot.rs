//! A picture in Graphviz's DOT language.

use super::picture::{Flow, Picture};
use crate::aug::NodeKind;

pub fn render(picture: &Picture) -> String {
    let mut text = "digraph {\n  fontname=Helvetica\n".to_owned();
    text += "  node [fontname=Helvetica, fontsize=12]\n  edge [fontname=Helvetica, fontsize=10]\n";
    for (number, frame) in picture.frames.iter().enumerate() {
        text += &format!("  subgraph cluster_{number} {{\n    label={}\n", quoted(&frame.title));
        for figure in &frame.figures {
            let shape = match figure.kind {
                Some(NodeKind::Action) => "box",
                Some(NodeKind::Data) => "ellipse",
                None => "circle",
            };
            text += &format!("    n{} [label={}, shape={shape}]\n", figure.id, quoted(&figure.label));
        }
        text += "  }\n";
    }
    for arrow in &picture.arrows {
        let style = match arrow.flow {
            Flow::Data => "",
            Flow::Control => ", style=dashed",
            Flow::Transform => ", style=dotted, color=blue, fontcolor=blue, constraint=false",
        };
        text += &format!("  n{} -> n{} [label={}{style}]\n", arrow.from, arrow.to, quoted(&arrow.label));
    }
    text + "}\n"
}

/// Graphviz reads backslash escapes and HTML entities even inside quotes.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
