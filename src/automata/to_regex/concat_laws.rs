//! The laws of concatenation.

use super::algebra::{Algebra, ExprId};

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Front,
    Back,
}

impl Algebra<'_> {
    pub fn simpler_concat(&mut self, parts: &[ExprId]) -> Option<ExprId> {
        if parts.iter().all(|&part| self.starred(part).is_none()) {
            return None;
        }
        let mut kept: Vec<ExprId> = Vec::with_capacity(parts.len());
        for mut part in parts.iter().copied() {
            while let Some(both) = kept.last().and_then(|&last| self.fused(last, part)) {
                kept.pop();
                part = both;
            }
            kept.push(part);
        }
        // One spelling for `x*x` and `x(yx)*y`, so that the other laws need look only for `xx*`.
        self.slide_stars(&mut kept, Side::Back, true);
        (kept != parts).then(|| self.concat(&kept))
    }

    /// One factor that does the work of two neighbours.
    fn fused(&mut self, left: ExprId, right: ExprId) -> Option<ExprId> {
        if !self.is_nullable(left) || !self.is_nullable(right) {
            return None;
        }
        for (star, other) in [(left, right), (right, left)] {
            if self.starred(star).is_some() && self.is_within(other, star) {
                return Some(star);
            }
        }
        // x*(yx*)* and (x*y)*x* are both (x|y)*.
        let first = self.starred(left)?;
        let second = self.starred(right)?;
        let (x, y) = match (self.factors(&first), self.factors(&second)) {
            (_, [y @ .., last]) if *last == left => (first, y.to_vec()),
            ([head, y @ ..], _) if *head == right => (second, y.to_vec()),
            _ => return None,
        };
        let y = self.concat(&y);
        let either = self.union(&[x, y]);
        Some(self.star(either))
    }

    /// Moves each star as far to one side as `(xy)*x = x(yx)*` allows; with `only_plus`, just those
    /// that have a whole copy of their body around them.
    pub fn slide_stars(&mut self, factors: &mut [ExprId], side: Side, only_plus: bool) {
        let turn = |list: &mut [ExprId]| {
            if side == Side::Front {
                list.reverse();
            }
        };
        turn(factors);
        let mut index = 0;
        while index + 1 < factors.len() {
            if let Some(body) = self.starred(factors[index]) {
                let mut body = self.factors(&body).to_vec();
                turn(&mut body);
                let ahead = matching(&factors[index + 1..], body.iter().cycle());
                let behind = matching(factors[..index].iter().rev(), body.iter().rev());
                if ahead > 0 && (!only_plus || ahead + behind >= body.len()) {
                    let shift = ahead % body.len();
                    body.rotate_left(shift);
                    turn(&mut body);
                    let body = self.plain_concat(&body);
                    factors[index] = self.plain_repeat(body, 0, None);
                    factors[index..=index + ahead].rotate_left(1);
                    index += ahead;
                }
            }
            index += 1;
        }
        turn(factors);
    }
}

/// For how many items the two agree.
pub fn matching<T: PartialEq>(
    left: impl IntoIterator<Item = T>,
    right: impl IntoIterator<Item = T>,
) -> usize {
    left.into_iter().zip(right).take_while(|(a, b)| a == b).count()
}
