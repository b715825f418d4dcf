//! Brings in `+`, `?` and counts, which the laws work without.

use super::algebra::{Algebra, EPSILON, ExprId, ExprNode};
use super::concat_laws::matching;

/// The longest stretch of factors whose repeats are looked for, and how many of them earn a count.
const MAX_PERIOD: usize = 8;
const MIN_PERIODS: usize = 4;

/// `base`, from `min` to `max` times.
#[derive(Clone, Copy)]
struct Power {
    base: ExprId,
    min: u32,
    max: Option<u32>,
}

impl Power {
    /// The two in a row, if they have one base and the counts fit.
    fn followed_by(self, next: Power) -> Option<Power> {
        let max = match self.max.zip(next.max) {
            Some((ours, theirs)) => Some(ours.checked_add(theirs)?),
            None => None,
        };
        let min = self.min.checked_add(next.min)?;
        (self.base == next.base).then_some(Power { min, max, ..self })
    }
}

impl Algebra<'_> {
    fn as_power(&self, id: ExprId) -> Power {
        match self.node(id) {
            &ExprNode::Repeat(base, min, max) => Power { base, min, max },
            _ => Power { base: id, min: 1, max: Some(1) },
        }
    }

    /// The node `shape` over new `parts`, with every run of one thing made a count.
    pub fn counted(&mut self, shape: &ExprNode, parts: &[ExprId]) -> ExprId {
        match (shape, parts) {
            (ExprNode::Concat(_), _) => self.counted_concat(parts),
            (&ExprNode::Repeat(_, min, max), &[body]) => self.plain_repeat(body, min, max),
            _ if parts.contains(&EPSILON) => {
                let rest: Vec<_> = parts.iter().copied().filter(|&part| part != EPSILON).collect();
                let rest = self.plain_union(&rest);
                match self.as_power(rest) {
                    Power { base, min: 0 | 1, max } => self.plain_repeat(base, 0, max),
                    _ => self.plain_repeat(rest, 0, Some(1)),
                }
            }
            _ => self.plain_union(parts),
        }
    }

    fn counted_concat(&mut self, parts: &[ExprId]) -> ExprId {
        let mut kept: Vec<ExprId> = Vec::new();
        for &part in parts {
            let mut power = self.as_power(part);
            loop {
                let copy = self.factors(&power.base);
                let (length, before) = match kept.last() {
                    Some(_) if copy.len() > 1 && kept.ends_with(copy) => {
                        (copy.len(), Power { min: 1, max: Some(1), ..power })
                    }
                    Some(&last) => (1, self.as_power(last)),
                    None => break,
                };
                let Some(longer) = before.followed_by(power) else { break };
                kept.truncate(kept.len() - length);
                power = longer;
            }
            kept.push(self.plain_repeat(power.base, power.min, power.max));
        }
        let mut rest = &kept[..];
        let mut folded = Vec::new();
        while let Some(&first) = rest.first() {
            let copies = |period: usize| 1 + matching(rest, &rest[period..]) / period;
            let period = (2..=MAX_PERIOD.min(rest.len())).find(|&p| copies(p) >= MIN_PERIODS);
            let (period, copies) = period.map_or((1, 1), |period| (period, copies(period)));
            let base = if period == 1 { first } else { self.plain_concat(&rest[..period]) };
            folded.push(self.plain_repeat(base, copies as u32, Some(copies as u32)));
            rest = &rest[period * copies..];
        }
        self.plain_concat(&folded)
    }

    /// The node `shape` over new `parts`, written out if it is a count too small to help: people
    /// write `aa` and `aa+`, not `a{2}` and `a{2,}`.
    pub fn with_small_counts_spelt(&mut self, shape: &ExprNode, parts: &[ExprId]) -> ExprId {
        let (&ExprNode::Repeat(_, min, max), &[base]) = (shape, parts) else {
            let is_union = matches!(shape, ExprNode::Union(_));
            return if is_union { self.plain_union(parts) } else { self.plain_concat(parts) };
        };
        let copies = max.unwrap_or(min);
        let symbols = self.measure(base).symbols;
        let is_small = matches!((copies, symbols), (2, ..=5) | (3 | 4, 1));
        if !is_small || min.saturating_add(1) < copies {
            return self.plain_repeat(base, min, max);
        }
        let mut factors = vec![base; copies as usize - 1];
        factors.push(self.plain_repeat(base, u32::from(min == copies), max.map(|_| 1)));
        self.plain_concat(&factors)
    }
}
