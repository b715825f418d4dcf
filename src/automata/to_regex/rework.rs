//! Makes the small parts of an expression afresh from their own automata. A part often has a short
//! form that neither the laws nor any order of elimination on the whole would reach.

use super::algebra::{Algebra, ExprId, ExprNode};
use super::export::{Exporter, fold};
use super::search::expressions_for;
use crate::automata::{Limit, compile};
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

/// The symbols in a part that is worth the attempt, and in a whole that anyone would read.
const PART_SYMBOLS: RangeInclusive<u64> = 4..=24;
const MAX_WHOLE_SYMBOLS: u64 = 1000;

/// This only polishes a result, so it gets about a millisecond for a part and ten for the whole.
const PART_STEPS: u64 = 300_000;
const WHOLE_STEPS: u64 = 4_000_000;

#[derive(Default)]
struct Reworker {
    last_step: u64,
    exporter: Exporter,
    tried: FxHashMap<ExprId, ExprId>,
}

/// An expression for the same language, most often no dearer.
pub fn reworked(whole: ExprId, algebra: &mut Algebra) -> Result<ExprId, Limit> {
    if algebra.measure(whole).symbols > MAX_WHOLE_SYMBOLS {
        return Ok(whole);
    }
    let last_step = algebra.budget.steps() + WHOLE_STEPS;
    let mut reworker = Reworker { last_step, ..Reworker::default() };
    fold(algebra, whole, false, &mut FxHashMap::default(), |algebra, id, parts| {
        let rebuilt = match *algebra.node(id) {
            ExprNode::Concat(_) => algebra.concat(&parts),
            ExprNode::Union(_) => algebra.union(&parts),
            ExprNode::Repeat(_, 0, None) => algebra.star(parts[0]),
            ExprNode::Repeat(_, min, max) => algebra.plain_repeat(parts[0], min, max),
            _ => id,
        };
        reworker.afresh(rebuilt, algebra)
    })
}

impl Reworker {
    fn afresh(&mut self, part: ExprId, algebra: &mut Algebra) -> Result<ExprId, Limit> {
        let budget = algebra.budget;
        if let Some(&known) = self.tried.get(&part) {
            return Ok(known);
        } else if !PART_SYMBOLS.contains(&algebra.measure(part).symbols)
            || budget.steps() > self.last_step
        {
            return Ok(part);
        }
        let rivals = budget.attempt(PART_STEPS, || {
            let regex = self.exporter.regex(algebra, part)?;
            expressions_for(&compile(&regex, budget)?.into(), 0, algebra)
        })?;
        let rivals = [part].into_iter().chain(rivals.into_iter().flatten());
        let best = rivals.min_by_key(|&rival| algebra.cost(rival)).unwrap_or(part);
        self.tried.insert(part, best);
        Ok(best)
    }
}
