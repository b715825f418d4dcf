//! Counters: a sum worked out symbol by symbol, with interval bounds on all that it may yet become.

use super::table::CompleteTable;
use crate::automata::{Budget, Limit};
use std::cmp::Ordering;

/// Stands for no bound. Real values stay far below it, and sums of a few cannot overflow.
const INFINITE: i128 = 1 << 120;

/// The largest numeral that is followed exactly.
pub const MAX_NUMERAL: i128 = 1 << 64;

/// Both ends are included.
#[derive(Clone, Copy)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    fn new(low: i128, high: i128) -> Interval {
        let widened = |end: i128| {
            if end.saturating_abs() >= INFINITE / 2 { end.signum() * INFINITE } else { end }
        };
        Interval { low: widened(low), high: widened(high) }
    }

    /// This, plus `factor` times `other`.
    fn plus(self, factor: i128, other: Interval) -> Interval {
        let [a, b] = [other.low, other.high].map(|end| end.saturating_mul(factor));
        let scaled = Interval::new(a.min(b), a.max(b));
        Interval::new(self.low + scaled.low, self.high + scaled.high)
    }

    fn abs(self) -> Interval {
        Interval::new(self.low.max(-self.high).max(0), self.high.max(-self.low))
    }
}

pub struct Counter {
    /// Follows the patterns whose occurrences are counted.
    pub table: CompleteTable,
    pub initial: i128,
    /// What entering each state of the table adds.
    pub weights: Vec<i128>,
    /// For each state, all that a word from there may add.
    pub outlooks: Vec<Interval>,
    /// The factor of the word's value as a numeral, and the digit of each column.
    pub numeral: Option<(i128, Vec<i128>)>,
    /// The sum is a remainder, so nothing larger needs to be kept.
    pub modulus: Option<i128>,
    /// Remainders, and absolute values of counters with no modulus, with their factors.
    pub parts: Vec<(i128, Counter)>,
    /// All that matters of the numeral is how it compares with this.
    pub threshold: Option<i128>,
}

/// What a counter holds after some word.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CounterState {
    row: usize,
    total: i128,
    numeral: i128,
    parts: Vec<CounterState>,
}

/// For each state, the least that any path from it adds (Bellman and Ford's method).
fn least_gains(
    table: &CompleteTable,
    weights: &[i128],
    budget: &Budget,
) -> Result<Vec<i128>, Limit> {
    // A path that adds less than this repeats a state, and could do so for ever.
    let floor: i128 = weights.iter().filter(|&&weight| weight < 0).sum();
    let mut gains = vec![0; table.len()];
    for round in 0.. {
        let mut changed = false;
        for state in (0..table.len()).rev() {
            budget.tick(4 + 4 * table.row(state).len())?;
            let through = |&next: &usize| match gains[next] {
                gain if gain == -INFINITE => gain,
                gain => gain + weights[next],
            };
            let least = table.row(state).iter().map(through).min().unwrap_or(0);
            if least < gains[state] {
                gains[state] = if least < floor || round > table.len() { -INFINITE } else { least };
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    Ok(gains)
}

pub fn outlooks(
    table: &CompleteTable,
    weights: &[i128],
    budget: &Budget,
) -> Result<Vec<Interval>, Limit> {
    let lows = least_gains(table, weights, budget)?;
    let negated: Vec<_> = weights.iter().map(|weight| -weight).collect();
    let highs = least_gains(table, &negated, budget)?;
    Ok(lows.into_iter().zip(highs).map(|(low, high)| Interval::new(low, -high)).collect())
}

/// One numeral for all that have as many digits as `numeral`, and that compare as it does with
/// `threshold` whatever digits follow.
fn representative(numeral: i128, threshold: i128, base: i128) -> i128 {
    if numeral == 0 || base < 2 {
        return numeral;
    }
    let smallest = base.pow(numeral.ilog(base));
    let mut leading_digits = threshold;
    while leading_digits >= smallest * base {
        leading_digits /= base;
    }
    match numeral.cmp(&leading_digits) {
        Ordering::Less => smallest,
        Ordering::Equal => numeral,
        Ordering::Greater => smallest * base - 1,
    }
}

impl Counter {
    /// For use where only its sign matters.
    pub fn compared(mut self) -> Counter {
        let is_numeral_alone =
            self.parts.is_empty() && self.weights.iter().all(|&weight| weight == 0);
        if let Some((factor, _)) = self.numeral.as_ref().filter(|_| is_numeral_alone) {
            self.threshold = Some((-self.initial / factor).max(0));
        }
        self
    }

    fn reduced(&self, number: i128) -> i128 {
        self.modulus.map_or(number, |modulus| number.rem_euclid(modulus))
    }

    pub fn start(&self) -> CounterState {
        let parts = self.parts.iter().map(|(_, part)| part.start()).collect();
        CounterState { row: 0, total: self.reduced(self.initial), numeral: 0, parts }
    }

    pub fn step(&self, state: &CounterState, column: usize) -> CounterState {
        let row = self.table.row(state.row)[column];
        let numeral = match &self.numeral {
            Some((_, digits)) => {
                let base = digits.len() as i128;
                let numeral = state.numeral * base + digits[column];
                self.threshold.map_or(numeral, |threshold| representative(numeral, threshold, base))
            }
            None => 0,
        };
        let parts = self.parts.iter().zip(&state.parts);
        CounterState {
            row,
            total: self.reduced(state.total + self.weights[row]),
            numeral: self.reduced(numeral),
            parts: parts.map(|((_, part), inner)| part.step(inner, column)).collect(),
        }
    }

    pub fn value(&self, state: &CounterState) -> i128 {
        let numeral = self.numeral.as_ref().map_or(0, |(factor, _)| factor * state.numeral);
        let parts = self.parts.iter().zip(&state.parts);
        let parts: i128 =
            parts.map(|((factor, part), inner)| factor * part.value(inner).abs()).sum();
        self.reduced(state.total + numeral + parts)
    }

    /// Holds its value now and after any further word.
    pub fn outlook(&self, state: &CounterState) -> Interval {
        if let Some(modulus) = self.modulus {
            return Interval::new(0, modulus - 1);
        }
        let mut outlook = Interval::new(state.total, state.total).plus(1, self.outlooks[state.row]);
        if let Some((factor, _)) = self.numeral {
            outlook = outlook.plus(factor, Interval::new(state.numeral, INFINITE));
        }
        for ((factor, part), inner) in self.parts.iter().zip(&state.parts) {
            outlook = outlook.plus(*factor, part.outlook(inner).abs());
        }
        outlook
    }

    /// Whether some count that is not a remainder has moved by more than `cap`.
    pub fn exceeds(&self, state: &CounterState, cap: i128) -> bool {
        self.modulus.is_none()
            && ((state.total - self.initial).abs() > cap || state.numeral > MAX_NUMERAL)
            || self
                .parts
                .iter()
                .zip(&state.parts)
                .any(|((_, part), inner)| part.exceeds(inner, cap))
    }
}

impl CounterState {
    pub fn size(&self) -> usize {
        1 + self.parts.iter().map(CounterState::size).sum::<usize>()
    }
}
