//! The decision engine. Every question is put as "does this term have a word?", and since no one
//! method answers all quickly, several take turns.

mod antichain;
mod best_first;
mod breadth_first;
mod by_parts;
mod clauses;
mod congruence;
mod cover;
mod inclusions;
mod methods;
mod query;
mod scheduler;
mod search;

mod union_find;

use crate::automata::{Budget, Connective, Limit, Term, Word};
use methods::METHODS;
use scheduler::Goal;

/// Some word of the language, the same on every run.
pub fn any_word(term: &Term, budget: &Budget) -> Result<Option<Word>, Limit> {
    scheduler::search(term, Goal::AnyWord, &METHODS, budget)
}

/// The first word of the language: the shortest, and of those the first by symbol.
pub fn first_word(term: &Term, budget: &Budget) -> Result<Option<Word>, Limit> {
    scheduler::search(term, Goal::FirstWord, &METHODS, budget)
}

/// Some word that is in exactly one of the two.
pub fn any_difference(left: &Term, right: &Term, budget: &Budget) -> Result<Option<Word>, Limit> {
    any_word(&Term::pair(Connective::Xor, left, right), budget)
}

/// Some word of `left` that is not in `right`.
pub fn any_excess(left: &Term, right: &Term, budget: &Budget) -> Result<Option<Word>, Limit> {
    any_word(&Term::pair(Connective::Minus, left, right), budget)
}

#[cfg(test)]
mod tests;
