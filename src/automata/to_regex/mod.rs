//! Regexes that a person can read, from automata and from other regexes.
//!
//! States are eliminated from several automata for the language, in many orders, and each label
//! goes through the laws of regular algebra as it is made. The cheapest result wins. All effort is
//! counted in steps, so the same input always gives the same regex.

mod algebra;
mod bounds;
mod concat_laws;
mod counts;
mod export;
mod facts;
mod import;
mod inclusion;
mod lean;
mod measure;
mod network;
mod order;
mod record;
mod rework;
mod search;
mod star_laws;
mod union_laws;

pub use bounds::Operators;
pub use measure::TEXTBOOK_CLASS_WIDTH;
pub use record::{Eliminations, Endpoint, Labelled, eliminations};

use crate::automata::{Automaton, Budget, Limit, Regex, RegexKind, compile};
use algebra::{Algebra, ExprId};
use bounds::{MAX_SYMBOLS, TOO_LARGE};
use export::Exporter;
use import::ImportStyle;
use order::EliminationPlan;
use rework::reworked;
use rustc_hash::FxHashMap;
use search::expressions_for;

/// The largest regex, written out, that [`simplify`] also takes through an automaton.
const MAX_COMPILED: u64 = 1_000_000;

/// The steps for applying the laws, and for starting afresh from an automaton: a fraction of a
/// second each, since the regex as it stands is an answer too. A large one gets more for each node.
const LAW_STEPS: u64 = 20_000_000;
const AFRESH_STEPS: u64 = 50_000_000;
const STEPS_PER_NODE: u64 = 500;

/// A short regex for the language of `automaton`.
pub fn regex_of(
    automaton: &Automaton,
    operators: Operators,
    budget: &Budget,
) -> Result<Regex, Limit> {
    let mut algebra = Algebra::new(operators, budget);
    let best = best_for(automaton, &mut algebra)?;
    Exporter::default().regex(&mut algebra, best)
}

/// A short regex for the same language, with no more symbols than `regex` has when it is written
/// with `operators`: under [`Operators::Basic`], `a+` counts as `aa*`.
pub fn simplify(regex: &Regex, operators: Operators, budget: &Budget) -> Result<Regex, Limit> {
    let mut algebra = Algebra::new(operators, budget);
    let mut automata = FxHashMap::default();
    for node in regex.nodes() {
        if let RegexKind::Automaton(automaton) = node.kind() {
            automata.insert(node.identity(), best_for(automaton, &mut algebra)?);
        }
    }
    let plain = algebra.import(regex, ImportStyle::Plain, &automata)?;
    let mut rivals = Vec::new();
    let nodes = regex.nodes().len() as u64;
    for reading in [ImportStyle::Lawful, ImportStyle::Opened] {
        let import = || algebra.import(regex, reading, &automata);
        rivals.extend(budget.attempt(LAW_STEPS + STEPS_PER_NODE * nodes, import)?);
    }
    if let Some(&last) = rivals.last() {
        rivals.push(reworked(last, &mut algebra)?);
    }
    rivals.extend(polished(&rivals, &mut algebra)?);
    if regex.size() <= MAX_COMPILED {
        let afresh = || best_for(&compile(regex, budget)?.into(), &mut algebra);
        rivals.extend(budget.attempt(AFRESH_STEPS + STEPS_PER_NODE * regex.size(), afresh)?);
    }
    rivals.retain(|&rival| algebra.measure(rival).symbols <= algebra.measure(plain).symbols);
    // The first of equals wins, so a regex that cannot be bettered stays as its author wrote it.
    rivals.insert(0, plain);
    let best = cheapest(rivals, &algebra)?;
    Exporter::default().regex(&mut algebra, best)
}

fn best_for(automaton: &Automaton, algebra: &mut Algebra) -> Result<ExprId, Limit> {
    let mut rivals = expressions_for(automaton, EliminationPlan::ROUNDS, algebra)?;
    rivals.sort_by_key(|&rival| algebra.cost(rival));
    rivals.push(reworked(rivals[0], algebra)?);
    let rivals = polished(&rivals, algebra)?;
    cheapest(rivals, algebra)
}

fn cheapest(mut rivals: Vec<ExprId>, algebra: &Algebra) -> Result<ExprId, Limit> {
    let symbols = |rival| algebra.measure(rival).symbols;
    rivals.retain(|&rival| symbols(rival) <= MAX_SYMBOLS as u64);
    rivals.into_iter().min_by_key(|&rival| (algebra.cost(rival), symbols(rival))).ok_or(TOO_LARGE)
}

/// Those of `rivals` that are not too large, as they would be written.
fn polished(rivals: &[ExprId], algebra: &mut Algebra) -> Result<Vec<ExprId>, Limit> {
    let mut exporter = Exporter::for_one_result();
    let results = rivals.iter().map(|&rival| exporter.polish(algebra, rival));
    results.filter(|result| *result != Err(TOO_LARGE)).collect()
}

#[cfg(test)]
mod tests;
