//! The attributes that can bear on what a drawing means. They are parsed where they are set, since
//! one default may apply to any number of nodes.

use super::syntax::{Attribute, DotId};
use crate::formats::drawing::builder::position;

#[derive(Clone, Copy, Default)]
pub struct DotAttributes<'a> {
    pub label: Option<&'a DotId<'a>>,
    /// The label that dot2tex shows.
    pub tex_label: Option<&'a DotId<'a>>,
    /// A label set beside an edge.
    pub side_label: Option<&'a DotId<'a>>,
    pub position: Option<(f64, f64)>,
    pub direction: &'a str,
    pub is_invisible: bool,
    pub is_point: bool,
    pub is_headless: bool,
    pub has_symbol_font: bool,
    pub is_bold: bool,
    pub is_filled: bool,
    /// The styles of TikZ's `automata` library, which dot2tex passes on.
    pub is_styled_initial: bool,
    is_styled_accepting: bool,
    has_bare_shape: bool,
    has_double_shape: bool,
    pub is_colourless: bool,
    rings: Option<u32>,
}

impl<'a> DotAttributes<'a> {
    pub fn with(mut self, attributes: &'a [Attribute<'a>]) -> DotAttributes<'a> {
        for (key, value) in attributes {
            let text = &*value.text;
            let is_any = |names: &[&str]| names.iter().any(|name| text.eq_ignore_ascii_case(name));
            match &*key.text {
                // `\N` is the default: the node's own name.
                "label" => self.label = (text != "\\N").then_some(value),
                "texlbl" if !text.is_empty() => self.tex_label = Some(value),
                "fontname" => self.has_symbol_font = is_any(&["symbol"]),
                "arrowhead" => self.is_headless = text == "none",
                "xlabel" | "taillabel" | "headlabel" if !text.is_empty() => {
                    self.side_label = Some(value);
                }
                "shape" => {
                    self.is_point = is_any(&["point"]);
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
