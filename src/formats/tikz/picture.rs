//! The nodes and lines that a picture's commands draw.

use super::malformed;
use super::options::{Appearance, Arrowheads, StyleSheet, TikzOption, parse_options};
use super::placement::Centimetres;
use super::strokes::PlainShape;
use super::tokens::{TexCursor, TexToken};
use crate::automata::{Budget, Limit, weighted};
use crate::formats::messages::FormatError;
use rustc_hash::FxHashMap;

pub struct TikzNode<'a> {
    pub name: String,
    pub text: Vec<TexToken<'a>>,
    pub appearance: Appearance<'a>,
    pub position: Option<Centimetres>,
    pub line: usize,
}

/// A line between two nodes, by their indices. `None` is a bare point.
pub struct TikzLine<'a> {
    pub from: Option<usize>,
    pub to: Option<usize>,
    pub labels: Vec<Vec<TexToken<'a>>>,
    pub arrowheads: Arrowheads,
    pub is_visible: bool,
    pub is_decorated: bool,
    /// It ends at `()`, as a loop does, but has no option `loop`.
    pub lacks_target: bool,
    pub line: usize,
}

/// A circle or an ellipse that is part of a path.
pub struct TikzCircle {
    /// The node at its centre, if the path names one.
    pub node: Option<usize>,
    pub position: Option<Centimetres>,
    pub is_outlined: bool,
    pub line: usize,
}

#[derive(Default)]
pub struct TikzPicture<'a> {
    pub nodes: Vec<TikzNode<'a>>,
    pub lines: Vec<TikzLine<'a>>,
    pub circles: Vec<TikzCircle>,
    /// The lines of the file that draw a rectangle or fill an area.
    pub areas: Vec<usize>,
    /// The shapes and their lines in the file, as long as each command draws one plain shape.
    pub plain_shapes: Option<Vec<(PlainShape<'a>, usize)>>,
    /// The latest node of each name.
    pub named: FxHashMap<String, usize>,
    /// The comment by which `fa` says what it wrote.
    pub header: Option<&'a str>,
}

/// The options in force.
#[derive(Clone, Default)]
pub struct TikzScope<'a> {
    pub styles: StyleSheet<'a>,
    pub appearance: Appearance<'a>,
}

impl<'a> TikzScope<'a> {
    /// A scope, path, node or edge inside this one, with the style `every` applied.
    pub fn inner(&self, every: &str, budget: &Budget) -> Result<TikzScope<'a>, Limit> {
        let mut inner =
            TikzScope { styles: self.styles.clone(), appearance: self.appearance.inherited() };
        inner.apply(vec![TikzOption::bare(every)], budget)?;
        Ok(inner)
    }

    pub fn apply(&mut self, options: Vec<TikzOption<'a>>, budget: &Budget) -> Result<(), Limit> {
        self.styles.apply(options, &mut self.appearance, budget)
    }

    /// Applies the lists in brackets that come next.
    pub fn read_options(
        &mut self,
        cursor: &mut TexCursor<'_, 'a>,
        budget: &Budget,
    ) -> Result<(), FormatError> {
        while let Some(bracket) = cursor.peek().filter(|token| token.text == "[") {
            let list = cursor.enclosed("[", "]");
            let list = list.ok_or_else(|| malformed("a `[` is not closed", bracket.line))?;
            self.apply(parse_options(list), budget)?;
        }
        Ok(())
    }
}

impl<'a> TikzPicture<'a> {
    /// An estimate: texts are parts of the source, which is counted already.
    pub fn heap_bytes(&self) -> usize {
        weighted([
            (self.nodes.len(), 4 * size_of::<TikzNode>()),
            (self.circles.len() + self.areas.len(), 4 * size_of::<PlainShape>()),
            (self.lines.len(), 4 * size_of::<TikzLine>()),
        ])
    }

    /// The node that `p` or `p.north` names.
    pub fn node_at(&self, place: &str) -> Option<usize> {
        let without_anchor = || self.named.get(place.split_once('.')?.0.trim());
        self.named.get(place.trim()).or_else(without_anchor).copied()
    }
}
