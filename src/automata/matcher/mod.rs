//! Automata run over text: choosing the lines that match, and filtering a stream through a machine.
//!
//! Text is UTF-8, and a byte that is not is a symbol outside every alphabet. A `\r` just before a
//! `\n` is not part of the line's word.

mod alternatives;
mod bitwise;
mod decoder;
mod filter;
mod lanes;
mod lazy;
mod literals;
mod mode;
mod prefilter;
mod threads;

pub use filter::Filter;
pub use mode::MatchMode;

use crate::automata::{Automaton, Budget, Limit, Term};
use bitwise::Bitwise;
use lanes::{LANES, MatchSink, line_end};
use lazy::{Fixed, LazyDfa};

use memchr::memrchr;
use prefilter::Prefilter;
use std::ops::Range;
use threads::{MAX_LEAVES, Threads};

/// The size at which the lazy DFA is emptied, if the budget has room for it.
const CACHE_BYTES: usize = 64 << 20;

/// Lines are run this many bytes at a time, which bounds the list of matches and keeps them cached.
const BLOCK_BYTES: usize = 256 << 10;

/// The steps for each preparation that only makes matching faster: some milliseconds.
const PREPARATION_STEPS: u64 = 1_000_000;

/// The lazy DFA is given up when it has worked out this many steps, and more than one for so many
/// bytes: working one out costs about as much as running that many bitwise.
const MAX_FREE_MISSES: usize = 200_000;
const BYTES_PER_MISS: usize = 32;

pub struct Matcher {
    dfa: LazyDfa,
    prefilter: Prefilter,
    bitwise: Option<Bitwise>,
    bytes_read: usize,
}

impl Matcher {
    pub fn new(term: &Term, mode: MatchMode, budget: &Budget) -> Result<Matcher, Limit> {
        let capacity = CACHE_BYTES.min(budget.limits().max_memory / 4);
        Matcher::as_it_is(&prepared(term, mode, budget)?, mode, capacity, budget)
    }

    fn as_it_is(
        term: &Term,
        mode: MatchMode,
        capacity: usize,
        budget: &Budget,
    ) -> Result<Matcher, Limit> {
        let prefilter = Prefilter::new(term, mode, PREPARATION_STEPS, budget)?;
        let (term, classes) = term.aligned(budget)?;
        let bitwise = budget
            .attempt(PREPARATION_STEPS, || Bitwise::new(&term, &classes, mode, budget))?
            .flatten();
        let dfa = LazyDfa::new(Threads::new(term, mode, budget)?, &classes, mode, capacity);
        Ok(Matcher { dfa, prefilter, bitwise, bytes_read: 0 })
    }

    /// Gives the place of each line that matches, in order and without its `\n`. `lines` must not
    /// end inside a line, though the last of the input may lack its `\n`.
    pub fn scan(&mut self, lines: &[u8], mut selected: impl FnMut(Range<usize>)) {
        let mut place = 0;
        let ended = line_start(lines, lines.len());
        let mut ends = <[Vec<usize>; LANES]>::default();
        while place < ended {
            let block = &lines[place..line_end(&lines[..ended], place + BLOCK_BYTES)];
            let read = self.run(block, &mut ends);
            for end in ends.iter_mut().flat_map(|ends| ends.drain(..)) {
                selected(place + line_start(block, end)..place + end);
            }
            place += read;
        }
        if self.matches_unended(&lines[ended..]) {
            selected(ended..lines.len());
        }
    }

    /// How many lines [`Matcher::scan`] would give.
    pub fn count(&mut self, lines: &[u8]) -> usize {
        let mut place = 0;
        let ended = line_start(lines, lines.len());
        let mut count = 0;
        while place < ended {
            let block = &lines[place..line_end(&lines[..ended], place + BLOCK_BYTES)];
            place += self.run(block, &mut count);
        }
        count + usize::from(self.matches_unended(&lines[ended..]))
    }

    /// Deals with the first of `lines`, which all end in `\n`, and says how many bytes they were.
    fn run(&mut self, lines: &[u8], sink: &mut impl MatchSink) -> usize {
        let is_thrashing = self.dfa.misses > MAX_FREE_MISSES + self.bytes_read / BYTES_PER_MISS;
        if let Some(bitwise) = self.bitwise.as_ref().filter(|_| is_thrashing) {
            bitwise.run(lines, sink);
            return lines.len();
        }
        let read = self.prefilter.run(&mut self.dfa, lines, sink);
        self.bytes_read = self.bytes_read.saturating_add(read);
        read
    }

    fn matches_unended(&mut self, line: &[u8]) -> bool {
        let mut rows = [self.dfa.fixed(Fixed::Start)];
        self.dfa.run_lane(line, 0, &mut rows, 0, &mut 0);
        !line.is_empty() && self.dfa.matches_at_end_of_input(rows[0])
    }
}

/// Where the line that reaches up to `place` begins.
fn line_start(text: &[u8], place: usize) -> usize {
    memrchr(b'\n', &text[..place]).map_or(0, |at| at + 1)
}

/// A form of `term` that runs faster, if one comes cheaply. The minimal DFA has the smallest table
/// and knows soonest that a line is lost; and a search keeps only one thread for a single
/// automaton.
fn prepared(term: &Term, mode: MatchMode, budget: &Budget) -> Result<Term, Limit> {
    if term.leaf_count() > MAX_LEAVES {
        return Ok(term.to_automaton(budget)?.into());
    }
    let steps = PREPARATION_STEPS + 50 * term.size() as u64;
    if let Some(dfa) = budget.attempt(steps, || term.to_minimal_dfa(budget))?
        && (mode == MatchMode::Whole || dfa.len() <= term.size())
    {
        return Ok(Automaton::Dfa(dfa).into());
    }
    let single = if mode == MatchMode::Search {
        budget.attempt(4 * steps, || term.to_automaton(budget))?
    } else {
        None
    };
    Ok(single.map_or_else(|| term.clone(), Term::Leaf))
}

#[cfg(test)]
mod tests;
