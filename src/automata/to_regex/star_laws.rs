//! The laws of the star: whatever the star itself can make need not stand under it.

use super::algebra::{Algebra, EPSILON, ExprId, ExprNode};
use super::union_laws::MAX_COMPARED;

impl Algebra<'_> {
    pub fn simpler_star(&mut self, body: ExprId) -> Option<ExprId> {
        let parts = self.alternatives(&body).to_vec();
        let mut bare = Vec::new();
        parts.iter().for_each(|&part| self.push_generators(part, &mut bare));
        if bare == parts {
            let Some(fewer) = self.fewer_generators(&parts) else { return self.unfactored(body) };
            bare = fewer;
        }
        let body = self.union(&bare);
        Some(self.star(body))
    }

    /// `(1?0)*` as `(0|10)*`, where that is cheaper.
    fn unfactored(&mut self, body: ExprId) -> Option<ExprId> {
        let (choice, before, after) = match *self.factors(&body) {
            [first, last] if self.is_nullable(first) => (first, EPSILON, last),
            [first, last] => (last, first, EPSILON),
            _ => return None,
        };
        let mut ways = self.alternatives(&choice).to_vec();
        ways.iter_mut().for_each(|way| *way = self.concat(&[before, *way, after]));
        self.arrange(&mut ways);
        let ways = self.plain_union(&ways);
        let [old, new] = [body, ways].map(|body| self.plain_repeat(body, 0, None));
        (self.cost(new) < self.cost(old)).then_some(new)
    }

    /// Pushes expressions whose union has the same star as `part`.
    fn push_generators(&self, part: ExprId, generators: &mut Vec<ExprId>) {
        match self.node(part) {
            ExprNode::Epsilon => {}
            &ExprNode::Repeat(body, 0 | 1, _) => generators.push(body),
            ExprNode::Concat(factors) if self.is_nullable(part) => {
                generators.extend(factors.iter())
            }
            _ => generators.push(self.plus_body(part).unwrap_or(part)),
        }
    }

    /// The `x` of `xx*`.
    pub fn plus_body(&self, id: ExprId) -> Option<ExprId> {
        let (&last, front) = self.factors(&id).split_last()?;
        self.starred(last).filter(|body| self.factors(body) == front)
    }

    /// Drops an alternative, or an optional end of one, that the star of what is left can make:
    /// `(a|aa)*` is `a*`, and `(a|ba*)*` is `(a|b)*`.
    fn fewer_generators(&mut self, parts: &[ExprId]) -> Option<Vec<ExprId>> {
        if parts.len() > MAX_COMPARED {
            return None;
        }
        for (index, part) in parts.iter().enumerate().rev() {
            let factors = self.factors(part).to_vec();
            let mut cuts = if parts.len() > 1 { vec![(*part, EPSILON)] } else { Vec::new() };
            for (&end, rest) in factors.split_first().into_iter().chain(factors.split_last()) {
                if self.is_nullable(end) {
                    cuts.push((end, self.concat(rest)));
                }
            }
            for (dropped, rest) in cuts {
                let mut fewer = parts.to_vec();
                fewer[index] = rest;
                fewer.retain(|&part| part != EPSILON);
                let body = self.plain_union(&fewer);
                let star = self.plain_repeat(body, 0, None);
                if self.is_within(dropped, star) {
                    return Some(fewer);
                }
            }
        }
        None
    }
}
