//! Closure operations and ready-made languages, each giving some automaton for its result.

use super::product::{Reading, nfa_product};
use crate::automata::containers::interner::unpack;
use crate::automata::tables::automaton::aligned_nfas;
use crate::automata::{
    Automaton, Budget, ClassId, Classes, Dfa, Limit, Move, Nfa, NfaBuilder, StateId, Symbol,
    SymbolSet, nfa_over, sort_as_set,
};
use std::sync::Arc;

/// Which ends of a word may be cut off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ends {
    pub front: bool,
    pub back: bool,
}

/// Prefixes, suffixes or factors.
pub fn pieces(automaton: &Automaton, cut: Ends, budget: &Budget) -> Result<Nfa, Limit> {
    let mut nfa = Arc::unwrap_or_clone(automaton.to_nfa(budget)?.trimmed());
    if cut.front {
        nfa.starts = nfa.states().collect();
    }
    if cut.back {
        nfa.accepting.fill(true);
    }
    Ok(nfa)
}

pub fn shuffle(left: &Automaton, right: &Automaton, budget: &Budget) -> Result<Nfa, Limit> {
    let [left, right] = aligned_nfas([left, right], budget)?;
    Ok(nfa_product(Reading::InTurns, &left, &right, budget)?.0)
}

fn without_front(whole: Arc<Nfa>, front: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    let (_, pairs) = nfa_product(Reading::Together, &whole, front, budget)?;
    let mut rest = Arc::unwrap_or_clone(whole);
    rest.starts = pairs
        .into_iter()
        .map(unpack)
        .filter(|pair| front.accepts_in(pair.1))
        .map(|pair| pair.0)
        .collect();
    sort_as_set(&mut rest.starts);
    Ok(rest)
}

pub fn left_quotient(whole: &Automaton, front: &Automaton, budget: &Budget) -> Result<Nfa, Limit> {
    let [whole, front] = aligned_nfas([whole, front], budget)?;
    without_front(whole, &front, budget)
}

pub fn right_quotient(whole: &Automaton, back: &Automaton, budget: &Budget) -> Result<Nfa, Limit> {
    let [whole, back] = aligned_nfas([whole, back], budget)?;
    Ok(without_front(Arc::new(whole.reversed()), &back.reversed(), budget)?.reversed())
}

/// The words of `host` with every `symbol` replaced by a word of `guest`.
pub fn substitute(
    host: &Automaton,
    symbol: &Symbol,
    guest: &Automaton,
    budget: &Budget,
) -> Result<Nfa, Limit> {
    let alone = Classes::separating(&SymbolSet::single(symbol.clone()), [], budget)?;
    let classes =
        Classes::joint(&SymbolSet::default(), [host.classes(), guest.classes(), &alone], budget)?;
    let host = nfa_over(&host.to_nfa(budget)?, &classes, budget)?;
    let guest = nfa_over(&guest.to_nfa(budget)?, &classes, budget)?;
    let replaced = classes.class_of(symbol);
    let mut result = NfaBuilder {
        starts: host.starts.clone(),
        accepting: host.accepting.clone(),
        ..Default::default()
    };
    for from in host.states() {
        host.epsilon_from(from).iter().for_each(|&to| result.add_epsilon(from, to));
        for edge in host.moves.row(from) {
            if Some(edge.class) == replaced {
                result.splice(from, &guest, edge.target, budget)?;
            } else {
                result.add_move(from, edge.class, edge.target);
            }
        }
        result.check(budget)?;
    }
    Ok(result.build(classes))
}

/// The remainders modulo `modulus`, from 0, where `next` takes a remainder and a class to the next.
fn remainders(
    classes: Arc<Classes>,
    modulus: usize,
    wanted: usize,
    next: impl Fn(usize, ClassId) -> usize,
    budget: &Budget,
) -> Result<Dfa, Limit> {
    budget.check_size(modulus, modulus.saturating_mul(1 + 8 * classes.len()))?;
    let mut dfa = Dfa::new(classes.clone());
    let mut row = Vec::new();
    dfa.reserve(modulus);
    for remainder in 0..modulus {
        row.clear();
        let target = |class| StateId::new(next(remainder, class) % modulus);
        row.extend(classes.ids().map(|class| Move { class, target: target(class) }));
        dfa.push_state(remainder == wanted, &row);
        budget.tick(1 + row.len())?;
    }
    Ok(dfa)
}

/// The words in which the number of `counted` symbols leaves `remainder`. `modulus` is not 0.
pub fn count_mod(
    alphabet: &SymbolSet,
    counted: &SymbolSet,
    modulus: usize,
    remainder: usize,
    budget: &Budget,
) -> Result<Dfa, Limit> {
    let classes = Classes::separating(alphabet, [counted], budget)?;
    let counts = classes.within(counted);
    let next = |sum, class| sum + usize::from(counts.contains(&class));
    remainders(classes, modulus, remainder, next, budget)
}

/// The value of each symbol, if the alphabet is the digits of a base from 2 to 36.
pub fn digit_values(alphabet: &SymbolSet) -> Option<Vec<usize>> {
    let value = |symbol| match symbol {
        Symbol::Char(c) => c.to_digit(36).map(|digit| digit as usize),
        Symbol::Name(_) => None,
    };
    let values: Vec<_> = alphabet.iter().map(value).collect::<Option<_>>()?;
    let mut sorted = values.clone();
    sorted.sort_unstable();
    (values.len() >= 2 && sorted.into_iter().eq(0..values.len())).then_some(values)
}

/// The numerals divisible by `divisor`, which is not 0, over an alphabet with [`digit_values`].
pub fn multiples(alphabet: &SymbolSet, divisor: usize, budget: &Budget) -> Result<Dfa, Limit> {
    let values = digit_values(alphabet).unwrap_or_default();
    let digits: Vec<_> = alphabet.iter().take(values.len()).map(SymbolSet::single).collect();
    let classes = Classes::separating(&SymbolSet::default(), &digits, budget)?;
    let next = |value, class: ClassId| {
        ((value as u64 * values.len() as u64 + values[class] as u64) % divisor as u64) as usize
    };
    remainders(classes, divisor, 0, next, budget)
}
