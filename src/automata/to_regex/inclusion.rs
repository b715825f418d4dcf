//! A quick test of inclusion by shape alone. It may miss an inclusion, but never invents one.

use super::algebra::{Algebra, EPSILON, ExprId, ExprNode};

/// The places between the factors of a concatenation are the bits of one word.
const MAX_FACTORS: usize = 63;

impl Algebra<'_> {
    pub fn is_within(&mut self, small: ExprId, large: ExprId) -> bool {
        self.work += 2;
        let ours = self.measure(small);
        let theirs = self.measure(large);
        if ours.shortest < theirs.shortest || ours.mentioned & !theirs.mentioned != 0 {
            return false;
        } else if small == large || small == EPSILON {
            return true;
        } else if let Some(&known) = self.inclusions.get(&(small, large)) {
            return known;
        }
        self.work += 24;
        let verdict = self.deeper(|algebra| algebra.is_within_by_shape(small, large));
        self.inclusions.extend(verdict.map(|verdict| ((small, large), verdict)));
        verdict == Some(true)
    }

    fn is_within_by_shape(&mut self, small: ExprId, large: ExprId) -> bool {
        match (self.node(small).clone(), self.node(large).clone()) {
            (ExprNode::Class(ours), ExprNode::Class(theirs)) => ours.is_subset(&theirs),
            (ExprNode::Union(parts), _) => parts.iter().all(|&part| self.is_within(part, large)),
            (_, ExprNode::Union(parts)) => parts.iter().any(|&part| self.is_within(small, part)),
            (ExprNode::Repeat(body, ..), ExprNode::Repeat(_, 0, None)) => {
                self.is_within(body, large)
            }
            (ExprNode::Concat(_), ExprNode::Repeat(body, 0, None)) => {
                self.is_within(small, body) || self.is_covered(small, large)
            }
            (_, ExprNode::Repeat(body, 0 | 1, _)) => self.is_within(small, body),
            (_, ExprNode::Concat(_)) => self.is_covered(small, large),
            _ => false,
        }
    }

    /// Whether the factors of `small` can be cut into runs, one within each factor of `large`.
    fn is_covered(&mut self, small: ExprId, large: ExprId) -> bool {
        if self.factors(&small).len().max(self.factors(&large).len()) > MAX_FACTORS {
            return false;
        }
        let ours = self.factors(&small).to_vec();
        let theirs = self.factors(&large).to_vec();
        let mut places = 1u64;
        for factor in theirs {
            let body = self.starred(factor);
            let mut after = if self.is_nullable(factor) { places } else { 0 };
            for place in 0..ours.len() {
                // A star can go on from where it has itself arrived.
                if (if body.is_some() { after } else { places }) >> place & 1 == 0 {
                    continue;
                }
                if self.is_within(ours[place], factor) {
                    after |= 2 << place;
                }
                for run in self.alternatives(&body.unwrap_or(factor)) {
                    if ours[place..].starts_with(self.factors(run)) {
                        after |= 1 << (place + self.factors(run).len());
                    }
                }
            }
            places = after;
        }
        places >> ours.len() & 1 == 1
    }
}
