//! Skips to the lines that have a required literal, for as long as that pays.

use super::lanes::{MatchSink, line_end};
use super::lazy::{Fixed, LazyDfa};
use memchr::memmem::Finder;
use memchr::memrchr;

/// What a line with the literal costs, in bytes that the lanes would read in that time: so much
/// for finding it, and so much for each byte that has to be run alone.
const HIT_COST: usize = 48;
const BYTE_COST: usize = 3;

/// How far a literal may fall behind the lanes before it is given up.
const PATIENCE: usize = 8 << 10;

/// How many bytes go to the lanes before the next literal has its turn.
const REST: usize = 1 << 20;

pub struct RequiredText {
    pub finder: Finder<'static>,
    /// Every line that has it matches.
    pub is_enough: bool,
}

/// Only the input can say which literal is rare, so they take turns until one is.
pub struct Sieve {
    literals: Vec<RequiredText>,
    resting: usize,
    debt: usize,
}

impl Sieve {
    pub fn new(literals: Vec<RequiredText>) -> Sieve {
        Sieve { literals, resting: 0, debt: 0 }
    }

    /// Deals with the first of `lines`, which all end in `\n`, and says how many bytes they were.
    pub fn run(&mut self, dfa: &mut LazyDfa, lines: &[u8], sink: &mut impl MatchSink) -> usize {
        let Some(literal) = self.literals.first().filter(|_| self.resting == 0) else {
            self.resting = self.resting.saturating_sub(lines.len());
            dfa.run(lines, sink);
            return lines.len();
        };
        let mut place = 0;
        while let Some(offset) = literal.finder.find(&lines[place..]) {
            let hit = place + offset;
            let mut cost = HIT_COST;
            let end = line_end(lines, hit);
            if literal.is_enough {
                sink.add(0, end - 1, 1);
            } else {
                let begin = memrchr(b'\n', &lines[place..hit]).map_or(place, |at| place + at + 1);
                dfa.run_lane(&lines[..end], begin, &mut [dfa.fixed(Fixed::Start)], 0, sink);
                cost += BYTE_COST * (end - begin);
            }
            self.debt = (self.debt + cost).saturating_sub(end - place);
            place = end;
            if self.debt > PATIENCE + cost {
                self.resting = REST;
                self.debt = 0;
                self.literals.rotate_left(1);
                return place;
            }
        }
        self.debt = self.debt.saturating_sub(lines.len() - place);
        lines.len()
    }
}
