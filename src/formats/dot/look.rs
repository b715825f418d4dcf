//! The attributes that can bear on what a drawing means. They are parsed where they are set, since
//! one default may apply to any number of nodes.

use super::syntax::{Attribute, Id};
use crate::formats::draft::position;

#[derive(Clone, Copy, Default)]
pub struct Look<'a> {
    pub label: Option<&'a Id<'a>>,
    /// A label set beside an edge, or meant for TeX.
    pub side_label: Option<&'a Id<'a>>,
    pub position: Option<(f64, f64)>,
    pub direction: &'a str,
    pub is_invisible: bool,
    pub is_bold: bool,
    pub is_filled: bool,
    /// The styles of TikZ's `automata` library, which dot2tex passes on.
    pub is_styled_initial: bool,
    is_styled_accepting: bool,
    has_bare_shape: bool,
    has_double_shape: bool,
    is_colourless: bool,
    rings: Option<u32>,
}

impl<'a> Look<'a> {
    pub fn with(mut self, attributes: &'a [Attribute<'a>]) -> Look<'a> {
        for (key, value) in attributes {
            let text = &*value.text;
            let is_any = |names: &[&str]| names.iter().any(|name| text.eq_ignore_ascii_case(name));
            match &*key.text {
                // `\N` is the default: the node's own name.
                "label" => self.label = (text != "\\N").then_some(value),
                "xlabel" | "taillabel" | "headlabel" | "texlbl" if !text.is_empty() => {
                    self.side_label = Some(value);
                }
                "shape" => {
                    self.has_bare_shape = is_any(&["point", "none", "plain", "plaintext"]);
                    self.has_double_shape = is_any(&["doublecircle", "doubleoctagon"]);
                }
                "style" => {
                    self.is_invisible = text.contains("invis");
                    self.is_bold = text.contains("bold");
                    self.is_filled = text.contains("filled");
                    self.is_styled_initial = text.contains("initial");
                    self.is_styled_accepting = text.contains("accepting");
                }
                "color" => {
                    self.is_colourless = is_any(&["white", "#ffffff", "transparent", "none"])
                }
                "peripheries" => self.rings = text.parse().ok(),
                "pos" => self.position = screen_position(text),
                "dir" => self.direction = text,
                _ => {}
            }
        }
        self
    }

    pub fn is_doubled(&self) -> bool {
        self.is_styled_accepting || self.rings.map_or(self.has_double_shape, |rings| rings > 1)
    }

    pub fn has_outline(&self) -> bool {
        !(self.has_bare_shape || self.is_invisible || self.is_colourless || self.rings == Some(0))
    }
}

/// In Graphviz, y grows upwards.
fn screen_position(text: &str) -> Option<(f64, f64)> {
    let mut coordinates = text.trim_end_matches('!').split(',');
    let mut coordinate = || coordinates.next()?.trim().parse::<f64>().ok();
    position(coordinate(), coordinate().map(|up| 0.0 - up))
}
