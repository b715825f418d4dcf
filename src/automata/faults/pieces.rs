//! The piece of a word that keeps it out of a language.

use crate::automata::decide::any_word;
use crate::automata::{Budget, Connective, Limit, Regex, Symbol, SymbolSet, Term, Word, compile};
use indexmap::IndexSet;

/// A longer piece says little more than the word does.
const MAX_PIECE: usize = 5;

/// Where in a word a piece stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    Anywhere,
    Beginning,
    End,
}

/// No word of some language has `piece` at this place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingPiece {
    pub anchor: Anchor,
    pub piece: Word,
}

/// The shortest piece of `word` that no word of `language` has in that place.
pub fn missing_piece(
    language: &Term,
    word: &[Symbol],
    budget: &Budget,
) -> Result<Option<MissingPiece>, Limit> {
    let leaves = language.leaves();
    let alphabet = SymbolSet::union_of(leaves.iter().map(|leaf| leaf.classes().alphabet()));
    let anything = Regex::class(alphabet).star();
    for length in 1..=word.len().min(MAX_PIECE) {
        budget.tick(8 * word.len())?;
        let mut pieces =
            IndexSet::<_>::from_iter(word.windows(length).map(|piece| (Anchor::Anywhere, piece)));
        pieces.insert((Anchor::Beginning, &word[..length]));
        pieces.insert((Anchor::End, &word[word.len() - length..]));
        for (anchor, piece) in pieces {
            let parts = [
                (anchor != Anchor::Beginning).then(|| anything.clone()),
                Some(Regex::word(piece.to_vec())),
                (anchor != Anchor::End).then(|| anything.clone()),
            ];
            let holders = compile(&Regex::concat(parts.into_iter().flatten().collect()), budget)?;
            let shared = Term::pair(Connective::And, language, &holders.into());
            if any_word(&shared, budget)?.is_none() {
                return Ok(Some(MissingPiece { anchor, piece: piece.to_vec() }));
            }
        }
    }
    Ok(None)
}
