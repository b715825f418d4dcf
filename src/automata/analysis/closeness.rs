//! How near one language is to another, by the words on which they agree.

use crate::automata::constructions::product::product;
use crate::automata::containers::interner::unpack;
use crate::automata::{Budget, Classes, Connective, Dfa, Limit, StateId, SymbolSet, dfa_over};
use std::sync::Arc;

/// Of the words of one length, the share in each language and in both.
#[derive(Default)]
struct Shares {
    wanted: f64,
    given: f64,
    both: f64,
}

/// Lengths are judged until this many have had a word of either language.
const TELLING_LENGTHS: usize = 12;

/// Rounding leaves about this much where the true share is none.
const NOISE: f64 = 1e-12;

/// The share of the `wanted` words that `given` accepts, plus the share of the other words that it
/// rejects, less one, and at least 0. So the right language scores 1, while accepting everything,
/// nothing or at random scores 0.
///
/// Only words over `alphabet` count. Each share is a mean over lengths, of those at which either
/// language has a word: the first twelve, and on until `wanted` has had one. Only IEEE sums and
/// products in a fixed order are used, so every machine gets the same bits.
pub fn agreement(
    given: &Arc<Dfa>,
    wanted: &Arc<Dfa>,
    alphabet: &SymbolSet,
    budget: &Budget,
) -> Result<f64, Limit> {
    let classes = Classes::joint(alphabet, [&given.classes, &wanted.classes], budget)?;
    let given = dfa_over(given, &classes, budget)?;
    let wanted = dfa_over(wanted, &classes, budget)?;
    let (both, pairs) = product(Connective::Or, &given, &wanted, budget)?;
    let share =
        |set: &SymbolSet| set.intersection(alphabet).len() as f64 / alphabet.len().max(1) as f64;
    let odds: Vec<_> = classes.sets().iter().map(share).collect();
    let mut here = vec![0.0; both.len()];
    let mut next = vec![0.0; both.len()];
    here[0] = 1.0;
    let mut accepted = Vec::new();
    let mut rejected = Vec::new();
    let mut telling = 0;
    // A language with any word has one shorter than its number of states.
    for _ in 0..wanted.len() + TELLING_LENGTHS * both.len().min(8) {
        let mut shares = Shares::default();
        for (state, &chance) in StateId::enumerate(&here).filter(|(_, chance)| **chance > 0.0) {
            let (p, q) = unpack(pairs[state]);
            let is_given = f64::from(given.accepts_in(p));
            let is_wanted = f64::from(wanted.accepts_in(q));
            shares.given += chance * is_given;
            shares.wanted += chance * is_wanted;
            shares.both += chance * is_given * is_wanted;
            both.each_move(state, |class, to| next[to] += chance * odds[class]);
        }
        if shares.wanted > 0.0 {
            accepted.push(shares.both / shares.wanted);
        }
        if shares.wanted + shares.given > 0.0 {
            telling += 1;
            let others = 1.0 - shares.wanted;
            rejected.extend((others > NOISE).then(|| 1.0 - (shares.given - shares.both) / others));
        }
        if telling >= TELLING_LENGTHS && !accepted.is_empty() {
            break;
        }
        std::mem::swap(&mut here, &mut next);
        next.fill(0.0);
        budget.tick(both.size())?;
    }
    // With no word to accept, or none to reject, that half cannot be got wrong.
    let mean = |shares: &[f64]| {
        if shares.is_empty() { 1.0 } else { shares.iter().sum::<f64>() / shares.len() as f64 }
    };
    Ok((mean(&accepted) + mean(&rejected) - 1.0).clamp(0.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{all_words, diagram_accepts, for_seeds, letters, random_dfa};
    use crate::automata::{StateDiagram, Term, Word};

    /// The definition, word by word. Needs a word of `wanted` at each length below twelve.
    fn plain_agreement(given: &StateDiagram, wanted: &StateDiagram, words: &[Word]) -> Option<f64> {
        let mut accepted = Vec::new();
        let mut rejected = Vec::new();
        for of_one_length in words.chunk_by(|a, b| a.len() == b.len()) {
            let (ins, outs): (Vec<_>, Vec<_>) =
                of_one_length.iter().partition(|word| diagram_accepts(wanted, word));
            let share = |words: &[&Word]| {
                words.iter().filter(|word| diagram_accepts(given, word)).count() as f64
                    / words.len() as f64
            };
            accepted.push(Some(share(&ins)).filter(|_| !ins.is_empty())?);
            rejected.extend((!outs.is_empty()).then(|| 1.0 - share(&outs)));
        }
        let mean = |shares: &[f64]| shares.iter().sum::<f64>() / shares.len() as f64;
        (!rejected.is_empty()).then(|| (mean(&accepted) + mean(&rejected) - 1.0).max(0.0))
    }

    #[test]
    fn agreement_matches_a_count_of_the_words() {
        let alphabet = letters("ab");
        let budget = Budget::default();
        let mut compared = 0;
        let words = all_words(&alphabet, TELLING_LENGTHS - 1);
        for_seeds(30, |rng| {
            let diagrams = [(); 2].map(|()| random_dfa(rng, 3, &alphabet, 10));
            let [given, wanted] = diagrams.each_ref().map(|diagram| {
                Term::from(diagram.to_nfa(&budget).unwrap()).to_dfa(&budget).unwrap()
            });
            if let Some(plain) = plain_agreement(&diagrams[0], &diagrams[1], &words) {
                assert!(
                    (agreement(&given, &wanted, &alphabet, &budget).unwrap() - plain).abs() < 1e-9
                );
                compared += 1;
            }
        });
        assert!(compared >= 3, "{compared}");
    }
}
