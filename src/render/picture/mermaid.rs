//! A sketch as a Mermaid flowchart. Mermaid's state diagrams have no circles.

use super::sketch::Sketch;
use crate::diagnostic::{Code, Diagnostic};

/// Mermaid's default for `maxEdges`, which a chart cannot change for itself.
const MAX_EDGES: usize = 500;

/// A warning if viewers will refuse `chart`, a result of [`write`].
pub fn size_warning(chart: &str) -> Option<Diagnostic> {
    // Labels have their signs escaped, so each arrow is an edge.
    let edges = chart.matches("-->").count();
    (edges > MAX_EDGES).then(|| {
        let message = format!("the chart has {edges} edges, and Mermaid draws at most {MAX_EDGES}");
        let help = "write `.svg` or `.dot`, or raise `maxEdges` in the viewer's configuration";
        Diagnostic::warning(Code::LargeChart, message).help(help)
    })
}

pub fn write(sketch: &Sketch) -> String {
    let mut out = String::from("flowchart LR\n");
    for (state, node) in sketch.nodes.iter().enumerate() {
        let (open, close) = if node.accepting { ("(((", ")))") } else { ("((", "))") };
        // On one line, because Mermaid sizes a circle by the width of its text alone.
        out += &format!("  s{state}{open}{}{close}\n", quoted(&[node.text.lines.concat()]));
    }
    for (state, _) in sketch.nodes.iter().enumerate().filter(|(_, node)| node.start) {
        out += &format!("  start{state}[\" \"]:::hidden --> s{state}\n");
    }
    for link in &sketch.links {
        out += &format!("  s{} -->|{}| s{}\n", link.from, quoted(&link.text.lines), link.to);
    }
    out + "  classDef hidden fill:none,stroke:none\n"
}

fn quoted(lines: &[String]) -> String {
    let lines: Vec<_> = lines.iter().map(|line| escaped(line.trim_end())).collect();
    // Mermaid refuses an empty string.
    format!("\"{}\"", Some(&*lines.join("<br>")).filter(|text| !text.is_empty()).unwrap_or(" "))
}

/// Mermaid reads HTML, Markdown, formulas and icon names inside quotes, so most signs go by number.
fn escaped(line: &str) -> String {
    let is_harmless = |at: usize, c: char| match c {
        ',' | '{' | '}' | '/' | '\'' => true,
        // `1.` would begin a numbered list.
        '.' => line[..at].ends_with('.') || line[at + 1..].starts_with('.'),
        _ => !c.is_ascii_punctuation(),
    };
    (line.char_indices())
        .map(|(at, c)| if is_harmless(at, c) { c.to_string() } else { format!("#{};", c as u32) })
        .collect()
}
