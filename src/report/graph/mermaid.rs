//! A picture as a Mermaid flowchart.

use super::picture::{Flow, Picture};
use crate::aug::NodeKind;

pub fn render(picture: &Picture) -> String {
    let mut text = "flowchart TD\n".to_owned();
    for (number, frame) in picture.frames.iter().enumerate() {
        text += &format!("  subgraph g{number}[{}]\n", quoted(&frame.title));
        for figure in &frame.figures {
            let (open, close) = match figure.kind {
                Some(NodeKind::Action) => ("[", "]"),
                Some(NodeKind::Data) => ("([", "])"),
                None => ("((", "))"),
            };
            text += &format!("    n{}{open}{}{close}\n", figure.id, quoted(&figure.label));
        }
        text += "  end\n";
    }
    for arrow in &picture.arrows {
        let line = match arrow.flow {
            Flow::Data => "-->",
            Flow::Control => "-.->",
            Flow::Transform => "==>",
        };
        text += &format!("  n{} {line}|{}| n{}\n", arrow.from, quoted(&arrow.label), arrow.to);
    }
    text
}

/// Mermaid reads HTML, Markdown, formulas and directives even inside quotes, and rejects an empty label.
/// So all but plain punctuation becomes an entity code.
fn quoted(text: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || " .,()=…".contains(character);
    let escaped: String = text
        .chars()
        .map(|next| if is_plain(next) { next.to_string() } else { format!("#{};", u32::from(next)) })
        .collect();
    format!("\"{}\"", if escaped.is_empty() { " " } else { &escaped })
}
