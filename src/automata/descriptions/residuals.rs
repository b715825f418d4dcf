//! The automaton for a pattern under linear arithmetic. A state is a place in the pattern, with the
//! condition that the rest of the word must still meet.

use super::piecewise::has_length;
use super::predicate::Predicate;
use super::terms::{Gauge, NumberTerm, Variable, WordPart, WordPattern};
use super::translation::{Obstacle, Translator};
use super::values::Assignment;
use crate::automata::arithmetic::{Condition, ConstraintKind, LinearForm, Unknown};
use crate::automata::claims::ending_dfa;
use crate::automata::{
    Budget, Classes, DEAD, Dfa, Limit, NfaBuilder, Regex, StateId, SymbolSet, Term, Word, compile,
    counting,
};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::sync::Arc;

/// How far past the condition's own numbers a count may go before it is taken to be unbounded.
const MARGIN: i128 = 24;

pub struct SimpleGoals<'a> {
    pub head: &'a WordPattern,
    /// The language, which is not empty, of each word variable that has one.
    pub ranges: Vec<(Variable, Term)>,
    pub arithmetic: Vec<Predicate>,
}

/// A part of the head, with the unknowns that count something in it.
enum CountedPart {
    Once(Word),
    Repeated(Word, Unknown),
    /// The first DFA reads the variable. Each other accepts where its unknown grows.
    Free(Vec<Arc<Dfa>>, Vec<Unknown>),
}

/// Its unknowns stand for what the rest of the word adds to each count.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Residual {
    part: usize,
    states: Vec<StateId>,
    condition: Condition,
    /// The most that each unknown with a bound may still be.
    room: Vec<(Unknown, i128)>,
}

/// Whether it has only sums, and products and remainders by constants, of numbers and counts.
pub fn is_arithmetic(goal: &Predicate) -> bool {
    let varies = |term: &NumberTerm| {
        let mut varies = false;
        term.each_variable(&mut |_| varies = true);
        varies
    };
    let is_beyond = |term: &NumberTerm| match term {
        NumberTerm::Product(pair) => pair.iter().all(varies),
        NumberTerm::Remainder(pair) => varies(&pair[1]),
        NumberTerm::Power(_) | NumberTerm::Factorial(_) | NumberTerm::Of(Gauge::Value, _) => {
            varies(term)
        }
        _ => false,
    };
    !goal.has(&|part| match part {
        Predicate::Compare(term, _) => term.has(&is_beyond),
        Predicate::Exists(variables, _) => variables.iter().any(|variable| variable.is_word),
        Predicate::Not(_) | Predicate::All(_) | Predicate::Any(_) => false,
        Predicate::In(..)
        | Predicate::Equal(..)
        | Predicate::Prime(_)
        | Predicate::SomePiece(..) => true,
    })
}

/// Whether it speaks only of numbers, and of how many of each symbol a word has.
pub fn ignores_order(goal: &Predicate) -> bool {
    let counts_words =
        |term: &NumberTerm| matches!(term, NumberTerm::Of(Gauge::Occurrences(_, None), _));
    is_arithmetic(goal)
        && !goal.has(&|part| matches!(part, Predicate::Compare(term, _) if term.has(&counts_words)))
}

impl Residual {
    /// After each of `counted` has grown by 1, and each of `finished` has stopped growing.
    fn after(mut self, counted: &[Unknown], finished: &[Unknown]) -> Option<Residual> {
        for (unknown, room) in &mut self.room {
            *room -= i128::from(counted.contains(unknown));
            if *room < 0 {
                return None;
            }
        }
        self.room.retain(|(unknown, _)| !finished.contains(unknown));
        self.condition = self.condition.map(&|atom| {
            let mut form = atom
                .form
                .shifted(counted.iter().map(|&unknown| atom.form.coefficient(unknown)).sum());
            form.terms.retain(|term| !finished.contains(&term.0));
            // The least and the most that it can become, where there is such a bound.
            let [low, high] = [-1, 1].map(|sign| {
                let moving = form.terms.iter().filter(|term| term.1.signum() == sign);
                let moves = moving
                    .map(|term| Some(term.1 * self.room.iter().find(|room| room.0 == term.0)?.1));
                moves.sum::<Option<i128>>().map(|sum| form.constant + sum)
            });
            match atom.kind {
                ConstraintKind::AtLeastZero if low >= Some(0) => Condition::TRUE,
                ConstraintKind::Zero if low > Some(0) => Condition::FALSE,
                ConstraintKind::AtLeastZero | ConstraintKind::Zero
                    if high.is_some_and(|high| high < 0) =>
                {
                    Condition::FALSE
                }
                kind => Condition::atom(form, kind),
            }
        });
        (self.condition != Condition::FALSE).then_some(self)
    }

    /// At the beginning of `part`, or at the end of the word if there is none.
    fn entering(self, parts: &[CountedPart], part: usize) -> Option<Residual> {
        match parts.get(part) {
            Some(CountedPart::Free(dfas, unknowns)) => Residual { part, ..self }.in_states(
                dfas.iter().map(|dfa| dfa.start).collect(),
                dfas,
                unknowns,
            ),
            _ => Some(Residual { part, states: Vec::new(), ..self }),
        }
    }

    fn in_states(
        self,
        states: Vec<StateId>,
        dfas: &[Arc<Dfa>],
        unknowns: &[Unknown],
    ) -> Option<Residual> {
        let counters = dfas.iter().zip(&states).skip(1).zip(unknowns);
        let counted: Vec<_> = counters
            .filter(|((dfa, state), _)| dfa.accepts_in(**state))
            .map(|(_, &unknown)| unknown)
            .collect();
        Some(Residual { states, ..self })
            .filter(|next| next.states[0] != DEAD)?
            .after(&counted, &[])
    }

    fn largest_constant(&self) -> i128 {
        let atoms =
            self.condition.constraints().into_iter().filter(|atom| atom.kind.modulus().is_none());
        atoms.map(|atom| atom.form.constant.abs()).max().unwrap_or(0)
    }
}

/// `None` if some count goes further than the condition gives reason for.
fn explore(
    parts: &[CountedPart],
    first: Residual,
    alphabet: &SymbolSet,
    budget: &Budget,
) -> Result<Option<Term>, Limit> {
    let mut sets = Vec::new();
    let mut reach = MARGIN + first.room.iter().map(|room| room.1).sum::<i128>();
    for part in parts {
        match part {
            CountedPart::Once(word) | CountedPart::Repeated(word, _) => {
                sets.extend(word.iter().cloned().map(SymbolSet::single))
            }
            CountedPart::Free(dfas, _) => {
                sets.extend(dfas.iter().flat_map(|dfa| dfa.classes.sets()).cloned());
                reach += dfas.iter().map(|dfa| dfa.len() as i128).sum::<i128>();
            }
        }
    }
    let coefficients = first.condition.constraints().into_iter().flat_map(|atom| &atom.form.terms);
    let cap = 2 * first.largest_constant()
        + reach * coefficients.map(|term| term.1.abs()).max().unwrap_or(1);
    let classes = Classes::separating(alphabet, &sets, budget)?;
    let symbols = classes.spell(&Vec::from_iter(classes.ids()));
    let mut nfa = NfaBuilder::default();
    let mut residuals = IndexSet::<_, FxBuildHasher>::default();
    let mut states = Vec::new();
    let mut pending = Vec::new();
    if let Some(first) = first.after(&[], &[]).and_then(|first| first.entering(parts, 0)) {
        residuals.insert(first);
        states.push(nfa.add_state());
        nfa.starts.push(states[0]);
        pending.push(0);
    }
    let mut bytes = 0usize;
    // Depth first, a count that has no bound shows it soon.
    while let Some(index) = pending.pop() {
        let (here, from) = (residuals[index].clone(), states[index]);
        if here.largest_constant() > cap {
            return Ok(None);
        }
        let size = here.condition.size() + 2;
        bytes += 128 * size;
        budget.tick(80 * size * (2 + symbols.len()))?;
        budget.check_size(residuals.len(), bytes)?;
        nfa.check(budget)?;
        let leaving = |finished: &[Unknown]| {
            here.clone().after(&[], finished)?.entering(parts, here.part + 1)
        };
        let mut state_of = |next: Residual, nfa: &mut NfaBuilder| {
            let (index, is_new) = residuals.insert_full(next);
            if is_new {
                states.push(nfa.add_state());
                pending.push(index);
            }
            states[index]
        };
        let mut paths = Vec::new();
        match parts.get(here.part) {
            None => nfa.accept(from),
            Some(CountedPart::Once(word)) => paths.push((&word[..], leaving(&[]))),
            Some(CountedPart::Repeated(word, unknown)) => {
                paths.extend([
                    (&[][..], leaving(&[*unknown])),
                    (word, here.clone().after(&[*unknown], &[])),
                ]);
            }
            Some(CountedPart::Free(dfas, unknowns)) => {
                paths.extend(
                    dfas[0].accepts_in(here.states[0]).then(|| (&[][..], leaving(unknowns))),
                );
                for (class, symbol) in classes.ids().zip(&symbols) {
                    let moved = dfas
                        .iter()
                        .zip(&here.states)
                        .map(|(dfa, &state)| dfa.read(state, symbol))
                        .collect();
                    if let Some(next) = here.clone().in_states(moved, dfas, unknowns) {
                        let to = state_of(next, &mut nfa);
                        nfa.add_move(from, class, to);
                    }
                }
            }
        }
        for (word, next) in paths {
            if let Some(next) = next {
                let to = state_of(next, &mut nfa);
                nfa.add_path(from, word, to, &classes);
            }
        }
    }
    Ok(Some(nfa.build(classes).into()))
}

impl SimpleGoals<'_> {
    /// The parts of the head, and the condition on their counts alone.
    fn counted(
        &self,
        alphabet: &SymbolSet,
        variables: usize,
        budget: &Budget,
    ) -> Result<(Vec<CountedPart>, Condition), Obstacle> {
        let everything = Term::everything(alphabet, budget)?;
        let range = |word| {
            self.ranges.iter().find(|range| range.0 == word).map_or(&everything, |range| &range.1)
        };
        let mut translator = Translator::new(alphabet, variables, budget);
        translator.declare(&self.head.variables());
        self.arithmetic.iter().for_each(|goal| translator.declare(&goal.variables()));
        let mut conditions = vec![translator.all(&Vec::from_iter(&self.arithmetic))?];
        let mut repeats = Vec::new();
        for part in &self.head.0 {
            if let WordPart::Power(_, exponent) = part {
                let copies = repeats.push_mut(translator.unknown_from(&0.into()));
                conditions.push(Condition::equal(copies, &translator.linear(exponent)?));
            }
        }
        let mut repeats = repeats.into_iter().map(|copies| copies.terms[0].0);
        let mut parts = Vec::new();
        let mut read_words = Vec::new();
        for part in &self.head.0 {
            parts.push(match *part {
                WordPart::Symbols(ref word) => CountedPart::Once(word.clone()),
                WordPart::Power(ref base, _) => {
                    let base =
                        Assignment::new(alphabet, budget).word(base)?.ok_or(Obstacle::NotLinear)?;
                    CountedPart::Repeated(
                        base.to_vec(),
                        repeats.next().expect("each power has its count"),
                    )
                }
                WordPart::Variable { variable, .. } if read_words.contains(&variable) => {
                    return Err(Obstacle::NotLinear);
                }
                WordPart::Variable { variable, is_reversed } => {
                    read_words.push(variable);
                    let words = if is_reversed {
                        range(variable).reversed(budget)?
                    } else {
                        range(variable).clone()
                    };
                    let (mut dfas, mut unknowns) =
                        (vec![words.to_minimal_dfa(budget)?], Vec::new());
                    for (_, gauge, unknown) in
                        translator.gauges.iter().filter(|gauge| gauge.0 == variable)
                    {
                        let counted = match gauge {
                            Gauge::Length => {
                                compile(&Regex::class(alphabet.clone()), budget)?.into()
                            }
                            Gauge::Occurrences(language, set) if set.is_some() || !is_reversed => {
                                language.clone()
                            }
                            Gauge::Occurrences(..) | Gauge::Value => {
                                return Err(Obstacle::NotLinear);
                            }
                        };
                        dfas.push(ending_dfa(&counted, alphabet, budget)?);
                        unknowns.push(*unknown);
                    }
                    CountedPart::Free(dfas, unknowns)
                }
            });
        }
        for (word, gauge, unknown) in &translator.gauges {
            let is_read = read_words.contains(word);
            match gauge {
                // Of a word that is read, only a bound on the length is worth knowing beforehand.
                Gauge::Length if !is_read || counting::is_finite(range(*word), budget)? => {
                    conditions.push(has_length(range(*word), &LinearForm::of(*unknown), budget)?);
                }
                _ if is_read => {}
                _ => return Err(Obstacle::NotLinear),
            }
        }
        let condition =
            translator.in_context(Condition::all(conditions)).and(translator.gauge_laws());
        let counts: Vec<_> = parts.iter().flat_map(CountedPart::unknowns).copied().collect();
        let condition = condition.projected(&|unknown| counts.contains(&unknown), budget)?;
        Ok((parts, condition))
    }

    pub fn automaton(
        &self,
        alphabet: &SymbolSet,
        variables: usize,
        budget: &Budget,
    ) -> Result<Option<Term>, Limit> {
        let (parts, condition) = match self.counted(alphabet, variables, budget) {
            Ok(counted) => counted,
            Err(Obstacle::NotLinear) => return Ok(None),
            Err(Obstacle::Limit(limit)) => return Err(limit),
        };
        let mut room = Vec::new();
        for &unknown in parts.iter().flat_map(CountedPart::unknowns) {
            room.extend(
                condition.greatest(&LinearForm::of(unknown), budget)?.map(|most| (unknown, most)),
            );
        }
        explore(&parts, Residual { part: 0, states: Vec::new(), condition, room }, alphabet, budget)
    }
}

impl CountedPart {
    fn unknowns(&self) -> &[Unknown] {
        match self {
            CountedPart::Once(_) => &[],
            CountedPart::Repeated(_, unknown) => std::slice::from_ref(unknown),
            CountedPart::Free(_, unknowns) => unknowns,
        }
    }
}
