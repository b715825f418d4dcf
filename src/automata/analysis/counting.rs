//! Counting, listing and drawing the words of a language.

use crate::automata::tables::stepper::Stepper;
use crate::automata::tables::transforms::members;
use crate::automata::terms::lockstep::Lockstep;
use crate::automata::{
    Budget, ClassId, Dfa, Limit, Nfa, Rows, StateId, Symbol, SymbolSet, Term, Word,
};
use indexmap::IndexMap;
use num_bigint::BigUint;

/// The longest words that can be counted or drawn. The work grows with the square of the length.
pub const MAX_LENGTH: usize = 1_000_000;

fn check_length(length: usize) -> Result<(), Limit> {
    if length > MAX_LENGTH {
        Err(Limit::Size("symbols in a counted word", MAX_LENGTH))
    } else {
        Ok(())
    }
}

/// What a number costs, in bytes of memory and, roughly, in steps to add.
fn weight(number: &BigUint) -> usize {
    48 + number.bits() as usize / 8
}

/// How many words have this length. Only the states that such words pass are worked out.
pub fn count(term: &Term, length: usize, budget: &Budget) -> Result<BigUint, Limit> {
    check_length(length)?;
    let (term, classes) = term.aligned(budget)?;
    let widths: Vec<_> = classes.sets().iter().map(SymbolSet::len).collect();
    let mut dfa = Lockstep::new(term, classes, budget)?;
    let mut row = Vec::new();
    let mut ways = IndexMap::<StateId, BigUint, rustc_hash::FxBuildHasher>::from_iter([(
        StateId::ZERO,
        1u8.into(),
    )]);
    for _ in 0..length {
        let mut bytes = 0;
        for (state, number) in std::mem::take(&mut ways) {
            row.clear();
            dfa.expand(state, &mut row, budget)?;
            for edge in &row {
                *ways.entry(edge.target).or_default() += &number * widths[edge.class];
            }
            bytes += 3 * weight(&number);
            budget.tick(row.len() * weight(&number) / 8)?;
            budget.check_size(dfa.len(), dfa.heap_bytes() + bytes)?;
        }
    }
    Ok(ways.iter().filter(|(state, _)| dfa.accepts_in(**state)).map(|(_, number)| number).sum())
}

pub fn is_finite(term: &Term, budget: &Budget) -> Result<bool, Limit> {
    Ok(term.to_trim_nfa(budget)?.topological_order().is_some())
}

/// How many words there are; `None` if there is no end to them.
pub fn size(term: &Term, budget: &Budget) -> Result<Option<BigUint>, Limit> {
    if !is_finite(term, budget)? {
        return Ok(None);
    }
    let nfa =
        Term::Leaf(crate::automata::Automaton::Dfa(term.to_dfa(budget)?)).to_trim_nfa(budget)?;
    let mut ways = vec![BigUint::ZERO; nfa.len()];
    let mut total = BigUint::ZERO;
    let mut bytes = 0;
    nfa.starts.iter().for_each(|&start| ways[start] = 1u8.into());
    for state in nfa.topological_order().unwrap_or_default() {
        let number = std::mem::take(&mut ways[state]);
        bytes -= number.bits() as usize / 8;
        for edge in nfa.moves.row(state) {
            let sum = &mut ways[edge.target];
            bytes -= sum.bits() as usize / 8;
            *sum += &number * nfa.classes.set(edge.class).len();
            bytes += sum.bits() as usize / 8;
            budget.tick(weight(sum) / 8)?;
        }
        budget.check_size(0, bytes)?;
        if nfa.accepts_in(state) {
            total += number;
        }
    }
    Ok(Some(total))
}

/// A word of this length, each as likely as any other; `None` if there is none.
pub fn sample(
    dfa: &Dfa,
    length: usize,
    rng: &mut fastrand::Rng,
    budget: &Budget,
) -> Result<Option<Word>, Limit> {
    check_length(length)?;
    let width = |class: ClassId| dfa.classes.set(class).len();
    // `endings[k][q]` is the number of words of length k accepted from q.
    let mut endings = vec![dfa.accepting.iter().map(|&yes| BigUint::from(yes)).collect::<Vec<_>>()];
    let mut bytes = 0;
    for shorter in 0..length {
        let mut level = vec![BigUint::ZERO; dfa.len()];
        for (state, sum) in StateId::enumerate(&mut level) {
            dfa.each_move(state, |class, to| *sum += &endings[shorter][to] * width(class));
            bytes += weight(sum);
            budget.tick(weight(sum))?;
            budget.check_size(0, bytes)?;
        }
        endings.push(level);
    }
    let total = &endings[length][dfa.start];
    if *total == BigUint::ZERO {
        return Ok(None);
    }
    let mut place = random_below(total, rng);
    let mut state = dfa.start;
    let mut word = Word::new();
    let mut row = Vec::new();
    for level in endings[..length].iter().rev() {
        dfa.copy_row(state, &mut row);
        for edge in &row {
            let share = &level[edge.target] * width(edge.class);
            if place < share {
                let index = usize::try_from(&place % width(edge.class)).unwrap_or(0);
                word.extend(dfa.classes.set(edge.class).get(index));
                place /= width(edge.class);
                state = edge.target;
                break;
            }
            place -= share;
        }
    }
    Ok(Some(word))
}

fn random_below(bound: &BigUint, rng: &mut fastrand::Rng) -> BigUint {
    let digits = bound.bits().div_ceil(32);
    loop {
        let number = BigUint::new((0..digits).map(|_| rng.u32(..)).collect())
            >> (32 * digits - bound.bits());
        if number < *bound {
            return number;
        }
    }
}

/// The first `wanted` words, or all if there are fewer.
pub fn first_words(term: &Term, wanted: usize, budget: &Budget) -> Result<Vec<Word>, Limit> {
    let nfa = term.to_trim_nfa(budget)?;
    let backward = nfa.reversed();
    let mut stepper = Stepper::new(&nfa);
    let mut finishing = members(&nfa.accepting);
    let mut listing =
        Listing { nfa: &nfa, finishing: Rows::default(), words: Vec::new(), wanted, bytes: 0 };
    while listing.words.len() < wanted && !finishing.is_empty() {
        listing.finishing.push(finishing.iter().copied());
        listing.list_longest(&mut stepper, budget)?;
        finishing =
            finishing.iter().flat_map(|&s| backward.moves.row(s)).map(|edge| edge.target).collect();
        budget.tick(16 + finishing.len())?;
        budget.check_size(0, listing.finishing.heap_bytes())?;
        budget.tick(stepper.close(&backward, &mut finishing))?;
    }
    Ok(listing.words)
}

struct Listing<'a> {
    nfa: &'a Nfa,
    /// Row k has the states that accept a word of length k, so the search meets no dead end.
    finishing: Rows<StateId>,
    words: Vec<Word>,
    wanted: usize,
    bytes: usize,
}

impl Listing<'_> {
    fn finishes(&self, state: StateId, length: usize) -> bool {
        self.finishing.row(length).binary_search(&state).is_ok()
    }

    /// Lists the words of the greatest length that `finishing` covers.
    fn list_longest(&mut self, stepper: &mut Stepper, budget: &Budget) -> Result<(), Limit> {
        let nfa = self.nfa;
        let length = self.finishing.len() - 1;
        let mut states: Vec<_> =
            nfa.starts.iter().copied().filter(|&s| self.finishes(s, length)).collect();
        // For each symbol of `word`: the states before it, and the symbols that could stand there.
        let mut word = Word::new();
        let mut choices = Vec::<(Vec<StateId>, SymbolSet)>::new();
        while !states.is_empty() && self.words.len() < self.wanted {
            let mut next: Option<Symbol> = None;
            if word.len() < length {
                let moves = states.iter().flat_map(|&state| nfa.moves.row(state));
                let useful =
                    moves.filter(|edge| self.finishes(edge.target, length - word.len() - 1));
                let symbols = SymbolSet::union_of(useful.map(|edge| nfa.classes.set(edge.class)));
                next = symbols.first();
                choices.push((states, symbols));
            } else {
                self.bytes += 96 + 2 * size_of_val(&word[..]);
                budget.check_size(0, self.bytes)?;
                self.words.push(word.clone());
                while let (None, Some((_, symbols))) = (&next, choices.last()) {
                    next = word.pop().and_then(|last| symbols.after(&last));
                    choices.truncate(word.len() + usize::from(next.is_some()));
                }
            }
            let (Some(symbol), Some((before, _))) = (next, choices.last()) else { break };
            budget.tick(64 + 8 * before.len())?;
            states = stepper.read(nfa, before, &symbol, budget)?;
            word.push(symbol);
        }
        Ok(())
    }
}
