//! From a claim to its DFA, by a depth-first search of its monitor. Depth first meets a counter
//! that grows without bound after a few hundred states.

use super::claim::{Claim, Pieces, Quantity, Sum};
use super::counter::{Counter, MAX_NUMERAL, outlooks};
use super::monitor::Monitor;
use super::table::CompleteTable;
use crate::automata::minimize::minimize;
use crate::automata::operations::digit_values;
use crate::automata::{
    Automaton, Budget, Classes, Connective, Dfa, Limit, Move, Regex, StateId, Symbol, SymbolSet,
    Term, compile,
};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::sync::Arc;

/// `runs` and `value` tell every symbol from every other, so each needs a column.
const MAX_SINGLE_SYMBOLS: usize = 1_024;

/// How far past the claim's own numbers a count may go before it is taken to be unbounded.
const MARGIN: i128 = 200;

/// Counters are 128 bits wide, and their bounds need some of those.
const MAX_BITS: usize = 100;

/// Each `abs` that is split by its sign doubles its comparison.
const MAX_SIGN_SPLITS: usize = 3;

/// About what one part of a monitor's state takes.
const BYTES_PER_PART: usize = 96;

/// What is known of a claim before its monitor is built.
#[derive(Default)]
struct Survey {
    /// The minimal DFA for each `in` and each `occurrences`, in the order of a walk.
    dfas: Vec<Arc<Dfa>>,
    needs_single_symbols: bool,
    /// The sum of all that could keep a count bounded: constants, and the sizes of automata.
    reach: i128,
    largest_factor: i128,
}

/// The minimal DFA that accepts at each place where a word of `language` ends.
pub fn ending_dfa(
    language: &Term,
    alphabet: &SymbolSet,
    budget: &Budget,
) -> Result<Arc<Dfa>, Limit> {
    let anything = Regex::class(alphabet.clone()).star();
    let ending = Regex::concat(vec![anything, Regex::automaton(language.to_automaton(budget)?)]);
    Term::from(compile(&ending, budget)?).to_minimal_dfa(budget)
}

impl Survey {
    fn add_dfa(&mut self, language: &Term, budget: &Budget) -> Result<(), Limit> {
        self.reach += self.dfas.push_mut(language.to_minimal_dfa(budget)?).len() as i128;
        Ok(())
    }

    fn sum(&mut self, sum: &Sum, alphabet: &SymbolSet, budget: &Budget) -> Result<(), Limit> {
        let is_numeral = sum.terms.iter().any(|(_, quantity)| matches!(quantity, Quantity::Value));
        self.needs_single_symbols |= is_numeral;
        self.reach += if is_numeral { 0 } else { i128::from(sum.constant).abs() };
        let factors = sum.terms.iter().map(|&(factor, _)| i128::from(factor).abs()).sum();
        self.largest_factor = self.largest_factor.max(factors);
        for (_, quantity) in &sum.terms {
            match quantity {
                Quantity::Occurrences(language) => {
                    self.reach +=
                        self.dfas.push_mut(ending_dfa(language, alphabet, budget)?).len() as i128;
                }
                Quantity::Remainder(inner, _) | Quantity::Abs(inner) => {
                    self.sum(inner, alphabet, budget)?
                }
                Quantity::Length | Quantity::Value => {}
            }
        }
        Ok(())
    }

    fn claim(&mut self, claim: &Claim, alphabet: &SymbolSet, budget: &Budget) -> Result<(), Limit> {
        match claim {
            Claim::Constant(_) => Ok(()),
            Claim::In(language) => self.add_dfa(language, budget),
            Claim::Compare(sum, _) => self.sum(sum, alphabet, budget),
            Claim::Not(inner) => self.claim(inner, alphabet, budget),
            Claim::All(parts) => {
                parts.iter().try_for_each(|part| self.claim(part, alphabet, budget))
            }
            Claim::Exists(pieces, inner) => {
                self.needs_single_symbols |= *pieces == Pieces::Runs;
                self.claim(inner, alphabet, budget)
            }
        }
    }

    fn classes(&self, alphabet: &SymbolSet, budget: &Budget) -> Result<Arc<Classes>, Limit> {
        let sets: Vec<_> = if !self.needs_single_symbols {
            let sets = self.dfas.iter().flat_map(|dfa| dfa.classes.sets());
            sets.map(|set| set.intersection(alphabet)).collect()
        } else if alphabet.len() <= MAX_SINGLE_SYMBOLS {
            alphabet.iter().map(SymbolSet::single).collect()
        } else {
            return Err(Limit::Size("symbols in an alphabet for `runs`", MAX_SINGLE_SYMBOLS));
        };
        Classes::separating(alphabet, &sets, budget)
    }
}

/// Builds a monitor, in the same walk as the survey's.
struct MonitorBuilder<'a> {
    dfas: std::slice::Iter<'a, Arc<Dfa>>,
    /// One for each column.
    symbols: Vec<Symbol>,
    digits: Vec<i128>,
    cap: i128,
    budget: &'a Budget,
}

impl<'a> MonitorBuilder<'a> {
    fn next_dfa(&mut self) -> &'a Dfa {
        self.dfas.next().expect("the survey walked the same claim")
    }

    /// The counter, and about the most that it can hold.
    fn counter(&mut self, sum: &Sum, modulus: Option<i128>) -> Result<(Counter, f64), Limit> {
        let mut per_symbol = 0;
        let mut numeral_factor = 0;
        let mut patterns = Vec::new();
        let mut parts = Vec::new();
        let mut magnitude = self.cap as f64 + (sum.constant as f64).abs();
        for (factor, quantity) in &sum.terms {
            let factor = i128::from(*factor);
            let (part, most) = match quantity {
                Quantity::Length => {
                    per_symbol += factor;
                    continue;
                }
                Quantity::Value => {
                    numeral_factor += factor;
                    continue;
                }
                Quantity::Occurrences(_) => {
                    patterns.push((factor, self.next_dfa()));
                    continue;
                }
                Quantity::Remainder(inner, divisor) => {
                    (self.counter(inner, Some((*divisor).into()))?.0, *divisor as f64)
                }
                // The sign changes nothing modulo 2.
                Quantity::Abs(inner) => {
                    self.counter(inner, modulus.filter(|&modulus| modulus <= 2))?
                }
            };
            magnitude += factor.abs() as f64 * most;
            parts.push((factor, part));
        }
        magnitude += numeral_factor.abs() as f64 * MAX_NUMERAL as f64;
        if magnitude > (1u128 << MAX_BITS) as f64 {
            return Err(Limit::Size("bits in the numbers of a set-builder", MAX_BITS));
        }
        let dfas: Vec<_> = patterns.iter().map(|&(_, dfa)| dfa).collect();
        let (table, tuples) = CompleteTable::product(&dfas, &self.symbols, self.budget)?;
        let ending_here = |tuple: &Vec<StateId>| -> i128 {
            let ends =
                patterns.iter().zip(tuple).filter(|&(&(_, dfa), &state)| dfa.accepts_in(state));
            ends.map(|((factor, _), _)| factor).sum()
        };
        let weights: Vec<_> = tuples.iter().map(|tuple| per_symbol + ending_here(tuple)).collect();
        let counter = Counter {
            initial: i128::from(sum.constant) + ending_here(&tuples[0]),
            outlooks: if modulus.is_none() {
                outlooks(&table, &weights, self.budget)?
            } else {
                Vec::new()
            },
            numeral: (numeral_factor != 0).then(|| (numeral_factor, self.digits.clone())),
            table,
            weights,
            modulus,
            parts,
            threshold: None,
        };
        Ok((counter, magnitude))
    }

    fn monitor(&mut self, claim: &Claim) -> Result<Monitor, Limit> {
        Ok(match claim {
            Claim::Constant(truth) => Monitor::Constant(*truth),
            Claim::In(_) => {
                let dfa = self.next_dfa();
                let (table, tuples) = CompleteTable::product(&[dfa], &self.symbols, self.budget)?;
                Monitor::In(table, tuples.iter().map(|tuple| dfa.accepts_in(tuple[0])).collect())
            }
            Claim::Compare(sum, signs) => {
                Monitor::Compare(self.counter(sum, None)?.0.compared(), *signs)
            }
            Claim::Not(inner) => Monitor::Not(Box::new(self.monitor(inner)?)),
            Claim::All(parts) => {
                Monitor::All(parts.iter().map(|part| self.monitor(part)).collect::<Result<_, _>>()?)
            }
            Claim::Exists(pieces, inner) => {
                Monitor::Exists(*pieces, Box::new(self.monitor(inner)?))
            }
        })
    }
}

/// The monitor, its columns, and the most that the claim gives its counters reason to reach.
pub fn monitor_for(
    claim: &Claim,
    alphabet: &SymbolSet,
    budget: &Budget,
) -> Result<(Monitor, Arc<Classes>, i128), Limit> {
    let mut survey = Survey::default();
    survey.claim(claim, alphabet, budget)?;
    let classes = survey.classes(alphabet, budget)?;
    let cap = (MARGIN + 2 * survey.reach).saturating_mul(survey.largest_factor.max(1));
    let mut builder = MonitorBuilder {
        dfas: survey.dfas.iter(),
        symbols: classes.sets().iter().filter_map(SymbolSet::first).collect(),
        digits: digit_values(alphabet)
            .unwrap_or_default()
            .into_iter()
            .map(|digit| digit as i128)
            .collect(),
        cap,
        budget,
    };
    Ok((builder.monitor(claim)?, classes, cap))
}

/// The minimal DFA, unless a counter passes every bound that the claim gives reason for.
fn search(claim: &Claim, alphabet: &SymbolSet, budget: &Budget) -> Result<Option<Arc<Dfa>>, Limit> {
    let (monitor, classes, cap) = monitor_for(claim, alphabet, budget)?;
    let mut states = IndexSet::<_, FxBuildHasher>::from_iter([monitor.start()]);
    let mut rows = vec![Vec::new()];
    let mut pending = vec![0];
    let mut bytes = 0usize;
    while let Some(id) = pending.pop() {
        for class in classes.ids() {
            let next = monitor.step(&states[id], class.index());
            if monitor.exceeds(&next, cap) {
                return Ok(None);
            }
            let size = next.size();
            budget.tick(48 * size)?;
            let (target, is_new) = states.insert_full(next);
            if is_new {
                bytes = bytes.saturating_add(BYTES_PER_PART * (size + 1) + 8 * classes.len());
                budget.check_size(states.len(), bytes)?;
                rows.push(Vec::new());
                pending.push(target);
            }
            rows[id].push(Move { class, target: StateId::new(target) });
        }
    }
    let mut dfa = Dfa::new(classes);
    for (state, row) in states.iter().zip(&rows) {
        dfa.push_state(monitor.holds(state), row);
    }
    minimize(&Arc::new(dfa), budget).map(Some)
}

/// Exactly the words over `alphabet` of which `claim` holds; `None` if its counters do not stay
/// bounded. If it speaks of values, `alphabet` is the digits of a base.
pub fn language_of(
    claim: &Claim,
    alphabet: &SymbolSet,
    budget: &Budget,
) -> Result<Option<Term>, Limit> {
    // Counters follow `abs` of a difference that stays small better than they follow its two cases.
    let split = claim.split_by_signs(MAX_SIGN_SPLITS);
    for version in [&split].into_iter().chain((split.size() > claim.size()).then_some(claim)) {
        if let Some(dfa) = search(version, alphabet, budget)? {
            return Ok(Some(Term::Leaf(Automaton::Dfa(dfa))));
        }
    }
    // What holds of every suffix is bounded only when it is read from the end.
    if let Some(mirrored) = claim.reversed(budget)?
        && let Some(dfa) = search(&mirrored, alphabet, budget)?
    {
        return Term::Leaf(Automaton::Dfa(dfa)).reversed(budget).map(Some);
    }
    // Each part may need its own direction.
    let (connective, parts) = match claim {
        Claim::Not(inner) => (Connective::Minus, std::slice::from_ref(&**inner)),
        Claim::All(parts) => (Connective::And, &parts[..]),
        _ => return Ok(None),
    };
    let mut whole = Term::everything(alphabet, budget)?;
    for part in parts {
        let Some(language) = language_of(part, alphabet, budget)? else { return Ok(None) };
        whole = Term::combine(connective, &whole, &language, budget)?;
    }
    Ok(Some(whole))
}
