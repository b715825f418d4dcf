//! Tells states from the nodes that are only the loose end of an arrow, or a caption.

use super::escapes::shown;
use super::graph::{DotEdge, DotGraph, DotNode};

const MARKER_NAMES: [&str; 8] = ["", "start", "init", "initial", "null", "nil", "entry", "begin"];

/// What is written at the loose end of an arrow out of an accepting state.
const END_NAMES: [&str; 7] = ["end", "final", "accept", "accepting", "exit", "out", "stop"];

#[derive(Clone, Copy, Default)]
struct NodeUse {
    entered: bool,
    left: bool,
    by_symbol: bool,
}

/// For each node, whether it is no state.
pub fn markers(drawing: &DotGraph) -> Vec<bool> {
    let says = |arrow: &DotEdge, test: fn(&str) -> bool| {
        arrow.label.is_none_or(|label| test(label.text.trim()))
    };
    let mut uses = vec![NodeUse::default(); drawing.nodes.len()];
    for arrow in drawing.arrows.iter().filter(|arrow| arrow.is_visible) {
        let is_caption =
            says(arrow, has_marker_name) && !drawing.nodes[arrow.from].attributes.has_outline();
        let by_symbol = !says(arrow, str::is_empty) && !is_caption;
        uses[arrow.from].left = true;
        uses[arrow.from].by_symbol |= by_symbol;
        uses[arrow.to].entered = true;
        uses[arrow.to].by_symbol |= by_symbol;
    }
    let is_marker = |(node, used): (&DotNode, &NodeUse)| {
        let is_loose = !(used.by_symbol || (used.entered && used.left));
        let is_named_so = has_marker_name(&node.id.text)
            || node.attributes.label.is_some_and(|label| has_marker_name(&label.text));
        is_loose && (!node.attributes.has_outline() || (used.left && is_named_so))
    };
    drawing.nodes.values().zip(&uses).map(is_marker).collect()
}

fn has_marker_name(text: &str) -> bool {
    let stem = text.trim_matches(|c: char| !c.is_alphabetic());
    (!stem.is_empty() || text.trim().is_empty())
        && MARKER_NAMES.iter().any(|name| stem.eq_ignore_ascii_case(name))
}

/// The text of a node that is no state, if that text is a remark and not just `start` or the like.
pub fn caption(node: &DotNode) -> Option<String> {
    let is_shown = !node.attributes.is_invisible
        && !node.attributes.is_point
        && !node.attributes.is_colourless;
    let text = shown(node.attributes.label.filter(|_| is_shown)?, ' ');
    let is_end = END_NAMES.iter().any(|name| text.trim().eq_ignore_ascii_case(name));
    (!has_marker_name(&text) && !is_end).then_some(text)
}
