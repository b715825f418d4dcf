//! Errors that show in the language as a whole.

use crate::automata::decide::{any_difference, any_word};
use crate::automata::to_regex::{Operators, regex_of};
use crate::automata::{
    Automaton, Budget, Connective, Limit, Regex, StateDiagram, SymbolSet, Term, compile,
};

/// With more states, a language has no regex that is short enough to help.
const MAX_STATES_FOR_REGEX: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassicError {
    OnlyEmptyWord,
    Complement,
    Reverse,
}

fn is_complement(sides: [&Term; 2], budget: &Budget) -> Result<bool, Limit> {
    let leaves = sides.iter().flat_map(|side| side.leaves());
    let alphabet = SymbolSet::union_of(leaves.map(|leaf| leaf.classes().alphabet()));
    let differing = Term::pair(Connective::Xor, sides[0], sides[1]);
    Ok(any_difference(&differing, &Term::everything(&alphabet, budget)?, budget)?.is_none())
}

/// Whether they agree on every word that has a symbol.
pub fn differ_only_on_empty_word(sides: [&Term; 2], budget: &Budget) -> Result<bool, Limit> {
    let only_empty_word = Term::everything(&SymbolSet::default(), budget)?;
    let differing = Term::pair(Connective::Xor, sides[0], sides[1]);
    Ok(any_word(&Term::pair(Connective::Minus, &differing, &only_empty_word), budget)?.is_none())
}

/// `given` and `wanted` must differ.
pub fn classic_error(
    given: &Term,
    wanted: &Term,
    budget: &Budget,
) -> Result<Option<ClassicError>, Limit> {
    Ok(if differ_only_on_empty_word([given, wanted], budget)? {
        Some(ClassicError::OnlyEmptyWord)
    } else if given.accepts(&[], budget)? != wanted.accepts(&[], budget)? {
        is_complement([given, wanted], budget)?.then_some(ClassicError::Complement)
    } else {
        let is_reverse = any_difference(&given.reversed(budget)?, wanted, budget)?.is_none();
        is_reverse.then_some(ClassicError::Reverse)
    })
}

/// Whether `diagram` is an automaton for the complement of `wanted` with its acceptance swapped.
/// That gives `wanted` only if it is a complete DFA.
pub fn is_swapped_complement(
    diagram: &StateDiagram,
    wanted: &Term,
    budget: &Budget,
) -> Result<bool, Limit> {
    let mut swapped = diagram.clone();
    swapped.states.iter_mut().for_each(|state| state.accepting ^= true);
    is_complement([&swapped.to_nfa(budget)?.into(), wanted], budget)
}

/// The words of `left` that `right` lacks, if their DFA is small. The decision engine has confirmed
/// the regex.
pub fn wrong_words(
    [left, right]: [&Term; 2],
    operators: Operators,
    budget: &Budget,
) -> Result<Option<Regex>, Limit> {
    let excess = Term::pair(Connective::Minus, left, right);
    let minimal = excess.to_minimal_dfa(budget)?;
    if minimal.len() > MAX_STATES_FOR_REGEX {
        return Ok(None);
    }
    let regex = regex_of(&Automaton::Dfa(minimal), operators, budget)?;
    let is_exact = any_difference(&compile(&regex, budget)?.into(), &excess, budget)?.is_none();
    Ok(is_exact.then_some(regex))
}
