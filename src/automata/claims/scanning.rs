//! Quantifiers over the pieces of one word, in one pass of a monitor over it.

use super::claim::{Claim, Pieces};
use super::compile::monitor_for;
use crate::automata::{Budget, Limit, Symbol, SymbolSet};
use std::ops::Range;

/// Trying each piece of a shorter word is quicker than building a monitor.
const MIN_SCANNED_SYMBOLS: usize = 32;

impl Claim {
    /// The length of the shortest prefix of which it holds, if any. `None` if a monitor cannot tell.
    fn scan(
        &self,
        word: &[Symbol],
        alphabet: &SymbolSet,
        budget: &Budget,
    ) -> Result<Option<Option<usize>>, Limit> {
        let built = budget.attempt(u64::MAX, || monitor_for(self, alphabet, budget))?;
        let Some((monitor, classes, _)) = built else { return Ok(None) };
        let mut state = monitor.start();
        for (length, symbol) in word.iter().enumerate() {
            if monitor.holds(&state) {
                return Ok(Some(Some(length)));
            }
            let Some(class) = classes.class_of(symbol) else { return Ok(None) };
            state = monitor.step(&state, class.index());
            budget.tick(48 * state.size())?;
            // Only a numeral can outgrow its bits.
            if monitor.exceeds(&state, i128::MAX) {
                return Ok(None);
            }
        }
        Ok(Some(monitor.holds(&state).then_some(word.len())))
    }

    /// The place of the first piece of which it holds, in the order of [`Pieces::places`].
    pub fn first_piece(
        &self,
        pieces: Pieces,
        word: &[Symbol],
        alphabet: &SymbolSet,
        budget: &Budget,
    ) -> Result<Option<Range<usize>>, Limit> {
        if word.len() >= MIN_SCANNED_SYMBOLS {
            if pieces == Pieces::Prefixes
                && let Some(length) = self.scan(word, alphabet, budget)?
            {
                return Ok(length.map(|length| 0..length));
            } else if pieces == Pieces::Suffixes
                && let Some(mirrored) = self.reversed(budget)?
                && let Some(length) =
                    mirrored.scan(&Vec::from_iter(word.iter().rev().cloned()), alphabet, budget)?
            {
                return Ok(length.map(|length| word.len() - length..word.len()));
            }
        }
        for place in pieces.places(word) {
            if self.holds_on(&word[place.clone()], alphabet, budget)? {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    pub fn holds_of_some(
        &self,
        pieces: Pieces,
        word: &[Symbol],
        alphabet: &SymbolSet,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        // A factor is a suffix of a prefix.
        if pieces == Pieces::Factors
            && word.len() >= MIN_SCANNED_SYMBOLS
            && let Some(end) =
                Claim::Exists(pieces, Box::new(self.clone())).scan(word, alphabet, budget)?
        {
            return Ok(end.is_some());
        }
        Ok(self.first_piece(pieces, word, alphabet, budget)?.is_some())
    }
}
