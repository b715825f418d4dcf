//! From regexes to expressions.

use super::algebra::{Algebra, EPSILON, ExprId};
use super::bounds::Operators;
use crate::automata::{Limit, Regex, RegexKind, SymbolSet};
use rustc_hash::FxHashMap;

/// The most copies that a count is written out to, so that the laws can see into it.
const MAX_OPENED: u32 = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum ImportStyle {
    /// As written, but for the operators that are not allowed.
    Plain,
    /// Through the laws, keeping `+` and counts whole.
    Lawful,
    /// Through the laws, with `+` and small counts written out.
    Opened,
}

impl Algebra<'_> {
    /// `automata` has an expression for each automaton in `regex`, by the identity of its node.
    pub fn import(
        &mut self,
        regex: &Regex,
        reading: ImportStyle,
        automata: &FxHashMap<usize, ExprId>,
    ) -> Result<ExprId, Limit> {
        let mut done = automata.clone();
        for node in regex.nodes() {
            let parts: Vec<_> = node.parts().iter().map(|part| done[&part.identity()]).collect();
            let id = match node.kind() {
                RegexKind::Automaton(_) => continue,
                RegexKind::Class(set) => self.class(set.clone()),
                RegexKind::Word(word) => {
                    let sets = word.iter().cloned().map(SymbolSet::single);
                    let symbols: Vec<_> = sets.map(|set| self.class(set)).collect();
                    self.plain_concat(&symbols)
                }
                RegexKind::Union(_) if reading == ImportStyle::Plain => self.plain_union(&parts),
                RegexKind::Union(_) => self.union(&parts),
                RegexKind::Concat(_) => self.row(&parts, reading),
                &RegexKind::Repeat { min, max, .. } => self.repeated(parts[0], min, max, reading),
            };
            done.insert(node.identity(), id);
            self.settle()?;
        }
        Ok(done[&regex.identity()])
    }

    fn row(&mut self, parts: &[ExprId], reading: ImportStyle) -> ExprId {
        if reading == ImportStyle::Plain { self.plain_concat(parts) } else { self.concat(parts) }
    }

    fn repeated(
        &mut self,
        body: ExprId,
        min: u32,
        max: Option<u32>,
        reading: ImportStyle,
    ) -> ExprId {
        let is_plain = reading == ImportStyle::Plain;
        let min = if !is_plain && self.is_nullable(body) { 0 } else { min };
        let is_opened = match reading {
            _ if self.operators == Operators::Basic => true,
            ImportStyle::Plain => false,
            ImportStyle::Lawful => min == 0 && max.is_none_or(|max| max == 1),
            ImportStyle::Opened => max.unwrap_or(min) <= MAX_OPENED,
        };
        if !is_plain && self.starred(body).is_some() && max != Some(0) {
            return body;
        } else if !is_opened {
            return self.plain_repeat(body, min, max);
        }
        let tail = match max {
            None if is_plain => self.plain_repeat(body, 0, None),
            None => self.star(body),
            Some(max) => {
                let parts = [EPSILON, body];
                let optional = if is_plain { self.plain_union(&parts) } else { self.union(&parts) };
                self.power(optional, max.saturating_sub(min), reading)
            }
        };
        let head = self.power(body, min, reading);
        self.row(&[head, tail], reading)
    }

    /// By squaring, so that a huge count costs nothing until it is refused for its size.
    fn power(&mut self, body: ExprId, count: u32, reading: ImportStyle) -> ExprId {
        (0..u32::BITS - count.leading_zeros()).rev().fold(EPSILON, |half, bit| {
            self.row(&[half, half, if count >> bit & 1 == 1 { body } else { EPSILON }], reading)
        })
    }
}
