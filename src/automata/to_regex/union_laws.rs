//! The laws of union: absorption and factoring.

use super::algebra::{Algebra, EPSILON, ExprId, ExprNode};
use super::concat_laws::{Side, matching};
use crate::automata::SymbolSet;

/// The most alternatives that are compared each with each.
pub const MAX_COMPARED: usize = 12;

/// More alternatives than this read as a list, and go alphabetically rather than shortest first.
const MAX_BY_LENGTH: usize = 4;

impl Algebra<'_> {
    /// Puts alternatives in the one order that they are written in, each once, with one class.
    pub fn arrange(&mut self, parts: &mut Vec<ExprId>) {
        let set_of = |part: &ExprId| match self.node(*part) {
            ExprNode::Class(set) => Some(&**set),
            _ => None,
        };
        if parts.iter().filter_map(set_of).nth(1).is_some() {
            let merged = SymbolSet::union_of(parts.iter().filter_map(set_of));
            parts.retain(|part| set_of(part).is_none());
            parts.push(self.class(merged));
        }
        parts.sort_unstable();
        parts.dedup();
        let by_length = parts.len() <= MAX_BY_LENGTH;
        parts.sort_by_key(|&part| {
            let measure = self.measure(part);
            let is_long =
                by_length && !matches!(self.node(part), ExprNode::Class(_) | ExprNode::Epsilon);
            (if is_long { measure.symbols } else { 0 }, measure.opening)
        });
    }

    pub fn simpler_union(&mut self, whole: ExprId, parts: &[ExprId]) -> Option<ExprId> {
        let is_long_list = |&part: &ExprId| matches!(self.node(part), ExprNode::Union(_));
        if parts.len() > MAX_COMPARED || parts.iter().any(is_long_list) {
            return None;
        }
        let mut kept = parts.to_vec();
        if self.is_nullable(whole) {
            for part in &mut kept {
                if let Some(body) = self.plus_body(*part) {
                    *part = self.star(body);
                }
            }
        }
        for index in (0..kept.len()).rev() {
            if (0..kept.len()).any(|i| i != index && self.is_within(kept[index], kept[i])) {
                kept.remove(index);
            }
        }
        if kept == parts {
            kept = self.best_factoring(whole, parts)?;
        }
        Some(self.union(&kept))
    }

    /// The alternatives after the one factoring that saves most, if any saves.
    fn best_factoring(&mut self, whole: ExprId, parts: &[ExprId]) -> Option<Vec<ExprId>> {
        let mut pairs = Vec::new();
        for (index, &part) in parts.iter().enumerate() {
            pairs.extend(parts[..index].iter().map(|&other| (other, part)));
            // In `x|y|(x|y)z` the common factor is spread over several alternatives.
            if let [first, .., last] = *self.factors(&part) {
                let is_spread = |end: &ExprId| match self.node(*end) {
                    ExprNode::Union(all) => all.iter().all(|one| parts.contains(one)),
                    _ => false,
                };
                pairs.extend([first, last].into_iter().filter(is_spread).map(|end| (end, part)));
            }
        }
        let mut best = None;
        let mut least = self.cost(whole);
        for (left, right) in pairs {
            let Some(both) = self.factored(left, right) else { continue };
            let mut fewer = parts.to_vec();
            fewer.retain(|part| *part != right && !self.alternatives(&left).contains(part));
            fewer.push(both);
            let union = self.plain_union(&fewer);
            if self.cost(union) < least {
                best = Some(fewer);
                least = self.cost(union);
            }
        }
        best
    }

    /// The cheapest way found to write `left|right` with their common ends taken out.
    fn factored(&mut self, left: ExprId, right: ExprId) -> Option<ExprId> {
        if left == EPSILON {
            return None;
        }
        let as_written = [left, right].map(|part| self.factors(&part).to_vec());
        self.work += 16 + as_written[0].len() + as_written[1].len();
        let mut best = self.around_union(&as_written);
        // Sliding the stars can bring a common end to light.
        for side in [Side::Front, Side::Back] {
            let mut slid = as_written.clone();
            slid.iter_mut().for_each(|factors| self.slide_stars(factors, side, false));
            if slid != as_written {
                let other = self.around_union(&slid);
                best = best.into_iter().chain(other).min_by_key(|&id| self.cost(id));
            }
        }
        best
    }

    fn around_union(&mut self, [left, right]: &[Vec<ExprId>; 2]) -> Option<ExprId> {
        let room = left.len().min(right.len());
        let front = matching(left, right);
        let back = matching(left.iter().rev(), right.iter().rev());
        if front + back == 0 {
            return None;
        }
        // The two ends may overlap, and then either can have its way.
        let mut splits = vec![(front, back.min(room - front)), (front.min(room - back), back)];
        splits.dedup();
        let ways = splits.into_iter().map(|(front, back)| {
            let middles = [left, right].map(|all| self.concat(&all[front..all.len() - back]));
            let middle = self.union(&middles);
            let whole =
                self.concat(&[&left[..front], &[middle], &left[left.len() - back..]].concat());
            (self.cost(whole), whole)
        });
        ways.min().map(|way| way.1)
    }
}
