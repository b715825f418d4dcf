//! A prefilter: skips to the lines that have a required literal, for as long as that pays.

use super::alternatives::{LONG_ENOUGH, best_alternatives};
use super::lanes::{MatchSink, line_end};
use super::lazy::{Fixed, LazyDfa};
use super::literals::{add_required, necessary_leaves};
use super::mode::MatchMode;
use crate::automata::{Budget, Limit, Term, word_of};
use aho_corasick::packed::Searcher;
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

/// More would take too long to have their turns.
const MAX_LITERALS: usize = 4;

enum TextFinder {
    One(Box<Finder<'static>>),
    AnyOf(Searcher),
}

struct RequiredText {
    finder: TextFinder,
    /// The length in bytes of the shortest text that it finds.
    length: usize,
    /// Every line that has it matches.
    is_enough: bool,
}

impl RequiredText {
    /// `None` if the processor has no vector search for several texts.
    fn new(
        texts: &[String],
        term: &Term,
        mode: MatchMode,
        budget: &Budget,
    ) -> Result<Option<RequiredText>, Limit> {
        let finder = match texts {
            [only] => Some(TextFinder::One(Box::new(Finder::new(only).into_owned()))),
            several => Searcher::new(several).map(TextFinder::AnyOf),
        };
        let mut is_enough = mode == MatchMode::Search;
        for text in texts {
            is_enough = is_enough && term.accepts(&word_of(text), budget)?;
        }
        let length = texts.iter().map(String::len).min().unwrap_or(0);
        Ok(finder.map(|finder| RequiredText { finder, length, is_enough }))
    }

    #[inline]
    fn find(&self, text: &[u8]) -> Option<usize> {
        match &self.finder {
            TextFinder::One(finder) => finder.find(text),
            TextFinder::AnyOf(searcher) => searcher.find(text).map(|found| found.start()),
        }
    }
}

/// Only the input can say which literal is rare, so they take turns until one is.
pub struct Prefilter {
    literals: Vec<RequiredText>,
    resting: usize,
    debt: usize,
}

impl Prefilter {
    /// Each search for literals may take `steps`.
    pub fn new(
        term: &Term,
        mode: MatchMode,
        steps: u64,
        budget: &Budget,
    ) -> Result<Prefilter, Limit> {
        let nfas = || necessary_leaves(term).into_iter().map(|leaf| leaf.to_nfa(budget));
        let mut texts = Vec::new();
        budget.attempt(steps, || {
            nfas().try_for_each(|nfa| add_required(&*nfa?, &mut texts, budget))
        })?;
        texts.sort_by_key(|text| std::cmp::Reverse(text.len()));
        texts.dedup();
        let mut sets: Vec<_> =
            texts.into_iter().take(MAX_LITERALS).map(|text| vec![text]).collect();
        budget.attempt(steps, || {
            for nfa in nfas() {
                sets.extend(best_alternatives(nfa?, budget)?.filter(|texts| texts.len() > 1));
            }
            Ok(())
        })?;
        let mut literals = Vec::new();
        for texts in &sets {
            literals.extend(RequiredText::new(texts, term, mode, budget)?);
        }
        // One text is found faster than several, so it stays ahead unless it is short.
        literals.sort_by_key(|literal| std::cmp::Reverse(literal.length.min(LONG_ENOUGH)));
        literals.truncate(MAX_LITERALS);
        Ok(Prefilter { literals, resting: 0, debt: 0 })
    }

    /// Deals with the first of `lines`, which all end in `\n`, and says how many bytes they were.
    pub fn run(&mut self, dfa: &mut LazyDfa, lines: &[u8], sink: &mut impl MatchSink) -> usize {
        let Some(literal) = self.literals.first().filter(|_| self.resting == 0) else {
            self.resting = self.resting.saturating_sub(lines.len());
            dfa.run(lines, sink);
            return lines.len();
        };
        let mut place = 0;
        while let Some(offset) = literal.find(&lines[place..]) {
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
