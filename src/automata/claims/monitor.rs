//! Monitors: automata for claims, whose states are made only as they are reached. A state that no
//! further symbol can change collapses to its verdict, which is what keeps counters bounded.

use super::claim::{Pieces, Signs};
use super::counter::{Counter, CounterState};
use super::table::CompleteTable;
use crate::automata::sort_as_set;
use std::cmp::Ordering;

pub enum Monitor {
    Constant(bool),
    /// A minimal DFA, and whether each of its states accepts.
    In(CompleteTable, Vec<bool>),
    Compare(Counter, Signs),
    Not(Box<Monitor>),
    All(Vec<Monitor>),
    Exists(Pieces, Box<Monitor>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum MonitorState {
    /// The verdict on this word and on all that begin with it.
    Settled(bool),
    Row(usize),
    Counting(CounterState),
    /// One for each part of a conjunction, or for each piece that has begun.
    Several(Vec<MonitorState>),
    /// The column of the current run, and the state for that run.
    Run(usize, Box<MonitorState>),
    BeforeRuns,
}

use MonitorState::{BeforeRuns, Counting, Row, Run, Settled, Several};

impl MonitorState {
    pub fn size(&self) -> usize {
        match self {
            Counting(counter) => counter.size(),
            Several(parts) => 1 + parts.iter().map(MonitorState::size).sum::<usize>(),
            Run(_, inner) => 1 + inner.size(),
            _ => 1,
        }
    }

    /// A verdict turned round. Any other state is that of the claim under the `not`.
    fn flipped(self) -> MonitorState {
        match self {
            Settled(verdict) => Settled(!verdict),
            other => other,
        }
    }
}

fn at_row(table: &CompleteTable, accepting: &[bool], row: usize) -> MonitorState {
    if table.row(row).iter().all(|&next| next == row) { Settled(accepting[row]) } else { Row(row) }
}

fn counting(counter: &Counter, signs: Signs, state: CounterState) -> MonitorState {
    let outlook = counter.outlook(&state);
    let possible = [
        (outlook.low < 0, Ordering::Less),
        (outlook.low <= 0 && 0 <= outlook.high, Ordering::Equal),
        (outlook.high > 0, Ordering::Greater),
    ];
    let now = signs.allow(counter.value(&state).cmp(&0));
    let is_settled = possible.into_iter().all(|(may_be, sign)| !may_be || signs.allow(sign) == now);
    if is_settled { Settled(now) } else { Counting(state) }
}

fn conjunction(parts: Vec<MonitorState>) -> MonitorState {
    if parts.contains(&Settled(false)) {
        Settled(false)
    } else if parts.iter().all(|part| *part == Settled(true)) {
        Settled(true)
    } else {
        Several(parts)
    }
}

/// The state of a quantifier whose pieces that reach the end of the word are in `open`.
fn some_piece(pieces: Pieces, inner: &Monitor, mut open: Vec<MonitorState>) -> MonitorState {
    let is_found = match pieces {
        Pieces::Suffixes => open.contains(&Settled(true)),
        _ => open.iter().any(|state| inner.holds(state)),
    };
    if is_found {
        return Settled(true);
    }
    // Every quantifier but that over prefixes has just begun a piece, so none would do better.
    open.retain(|state| *state != Settled(false));
    sort_as_set(&mut open);
    if open.is_empty() { Settled(false) } else { Several(open) }
}

impl Monitor {
    pub fn start(&self) -> MonitorState {
        match self {
            Monitor::Constant(truth) => Settled(*truth),
            Monitor::In(table, accepting) => at_row(table, accepting, 0),
            Monitor::Compare(counter, signs) => counting(counter, *signs, counter.start()),
            Monitor::Not(inner) => inner.start().flipped(),
            Monitor::All(parts) => conjunction(parts.iter().map(Monitor::start).collect()),
            Monitor::Exists(Pieces::Runs, _) => BeforeRuns,
            Monitor::Exists(pieces, inner) => some_piece(*pieces, inner, vec![inner.start()]),
        }
    }

    pub fn step(&self, state: &MonitorState, column: usize) -> MonitorState {
        match (self, state) {
            (_, Settled(_)) => state.clone(),
            (Monitor::Not(inner), _) => inner.step(state, column).flipped(),
            (Monitor::In(table, accepting), Row(row)) => {
                at_row(table, accepting, table.row(*row)[column])
            }
            (Monitor::Compare(counter, signs), Counting(held)) => {
                counting(counter, *signs, counter.step(held, column))
            }
            (Monitor::All(parts), Several(states)) => conjunction(
                parts.iter().zip(states).map(|(part, held)| part.step(held, column)).collect(),
            ),
            (Monitor::Exists(pieces, inner), Several(open)) => {
                let mut next: Vec<_> = open.iter().map(|held| inner.step(held, column)).collect();
                if *pieces != Pieces::Prefixes {
                    next.push(inner.start());
                }
                some_piece(*pieces, inner, next)
            }
            (Monitor::Exists(_, inner), Run(current, held)) if *current == column => {
                Run(column, Box::new(inner.step(held, column)))
            }
            (Monitor::Exists(_, inner), Run(_, held)) if inner.holds(held) => Settled(true),
            (Monitor::Exists(_, inner), _) => {
                Run(column, Box::new(inner.step(&inner.start(), column)))
            }
            _ => unreachable!("a monitor is given only its held states"),
        }
    }

    pub fn holds(&self, state: &MonitorState) -> bool {
        match (self, state) {
            (_, Settled(verdict)) => *verdict,
            (Monitor::Not(inner), _) => !inner.holds(state),
            (Monitor::In(_, accepting), Row(row)) => accepting[*row],
            (Monitor::Compare(counter, signs), Counting(held)) => {
                signs.allow(counter.value(held).cmp(&0))
            }
            (Monitor::All(parts), Several(states)) => {
                parts.iter().zip(states).all(|(part, held)| part.holds(held))
            }
            (Monitor::Exists(_, inner), Several(open)) => open.iter().any(|held| inner.holds(held)),
            (Monitor::Exists(_, inner), Run(_, held)) => inner.holds(held),
            _ => false,
        }
    }

    /// Whether some counter that still matters has passed `cap`.
    pub fn exceeds(&self, state: &MonitorState, cap: i128) -> bool {
        match (self, state) {
            (Monitor::Not(inner), _) => inner.exceeds(state, cap),
            (Monitor::Compare(counter, _), Counting(held)) => counter.exceeds(held, cap),
            (Monitor::All(parts), Several(states)) => {
                parts.iter().zip(states).any(|(part, held)| part.exceeds(held, cap))
            }
            (Monitor::Exists(_, inner), Several(open)) => {
                open.iter().any(|held| inner.exceeds(held, cap))
            }
            (Monitor::Exists(_, inner), Run(_, held)) => inner.exceeds(held, cap),
            _ => false,
        }
    }
}
