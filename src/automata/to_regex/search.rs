//! Which automata for a language are worth eliminating, and how much effort each gets.

use super::algebra::{Algebra, ExprId};
use super::bounds::{MAX_SYMBOLS, TOO_LARGE};
use super::lean::add_lean_nfas;
use super::measure::SYMBOL_COST;
use super::order::EliminationPlan;
use crate::automata::{Automaton, Budget, Limit, Nfa, Term};
use std::sync::Arc;

/// How much the labels may grow before an elimination is given up. The laws can still shrink
/// them, so this is more than the largest result costs.
pub const CEILING: u64 = 2 * SYMBOL_COST * MAX_SYMBOLS as u64;

/// The first automaton must give an answer, so it may take a second or so, and more if it is large.
const FIRST_STEPS: u64 = 200_000_000;
const FIRST_STEPS_PER_EDGE: u64 = 4_000;

/// A minimal DFA that takes longer than this is too large to give a short regex.
const MINIMAL_STEPS: u64 = 300_000;
const MINIMAL_STEPS_PER_EDGE: u64 = 100;

/// The rest only improves on an answer, and gets some milliseconds for each try.
const RIVAL_STEPS: u64 = 20_000_000;
const LEAN_STEPS: u64 = 1_000_000;
const BEAM_STEPS: u64 = 4_000_000;

/// How many automata stay in the race in each round of improvement.
const CONTENDERS: [usize; EliminationPlan::ROUNDS] = [6, 3, 1];

/// The automaton itself, its minimal DFA, that of its reversal turned round, and lean forms of
/// both.
fn candidates(automaton: &Automaton, budget: &Budget) -> Result<Vec<Arc<Nfa>>, Limit> {
    let given = automaton.to_nfa(budget)?.trimmed();
    let mut found = Vec::new();
    let mut smallest = given.clone();
    for is_reversed in [false, true] {
        let turned = |nfa: Nfa| Arc::new(if is_reversed { nfa.reversed() } else { nfa });
        let minimal = || {
            let nfa = if is_reversed { Arc::new(smallest.reversed()) } else { smallest.clone() };
            Term::Leaf(Automaton::Nfa(nfa)).to_minimal_dfa(budget)
        };
        let steps = MINIMAL_STEPS + MINIMAL_STEPS_PER_EDGE * smallest.size() as u64;
        let Some(dfa) = budget.attempt(steps, minimal)? else { continue };
        let nfa = turned(dfa.to_nfa(budget)?);
        // A DFA that is many times larger hardly ever wins, and takes the longest to lose.
        if nfa.len() <= 32 + 4 * smallest.len() {
            found.push(nfa.clone());
        }
        if nfa.size() < smallest.size() {
            smallest = nfa;
        }
        let mut lean = Vec::new();
        budget.attempt(LEAN_STEPS, || add_lean_nfas(&dfa, &mut lean, budget))?;
        found.extend(lean.into_iter().map(turned));
    }
    found.push(given);
    let mut distinct: Vec<Arc<Nfa>> = Vec::new();
    for nfa in found.into_iter().map(Nfa::trimmed) {
        let is_same = |other: &Arc<Nfa>| {
            (&nfa.starts, &nfa.accepting, &nfa.moves, &nfa.epsilon)
                == (&other.starts, &other.accepting, &other.moves, &other.epsilon)
        };
        if !distinct.iter().any(is_same) {
            distinct.push(nfa);
        }
    }
    distinct.sort_by_key(|nfa| nfa.size());
    Ok(distinct)
}

/// The best expression, after `rounds` of improvement, from each automaton that gave one; at
/// least one.
pub fn expressions_for(
    automaton: &Automaton,
    rounds: usize,
    algebra: &mut Algebra,
) -> Result<Vec<ExprId>, Limit> {
    let budget = algebra.budget;
    let mut plans = Vec::new();
    let mut ceiling = CEILING;
    let mut failure = TOO_LARGE;
    // The smallest automaton goes first, and sets the pace for the others.
    let mut allowance = None;
    for nfa in candidates(automaton, budget)? {
        let before = budget.steps();
        let steps = allowance.unwrap_or(FIRST_STEPS + FIRST_STEPS_PER_EDGE * nfa.size() as u64);
        match budget.within_steps(steps, || EliminationPlan::greedy(&nfa, ceiling, algebra)) {
            Ok(Some(plan)) => {
                ceiling = ceiling.min(200 + 3 * algebra.cost(plan.result));
                allowance.get_or_insert(RIVAL_STEPS + 3 * (budget.steps() - before) / 2);
                plans.push(plan);
            }
            Ok(None) | Err(Limit::Size(..)) => ceiling = ceiling.min(CEILING / 8),
            Err(limit) if limit.is_of_size() => failure = limit,
            Err(limit) => return Err(limit),
        }
    }
    refine(&mut plans, rounds, algebra)?;
    if plans.is_empty() { Err(failure) } else { Ok(plans.iter().map(|plan| plan.result).collect()) }
}

/// Spends ever more effort on ever fewer of the best plans.
pub fn refine(
    plans: &mut [EliminationPlan],
    rounds: usize,
    algebra: &mut Algebra,
) -> Result<(), Limit> {
    for (round, contenders) in CONTENDERS.into_iter().enumerate().take(rounds) {
        plans.sort_by_key(|plan| algebra.cost(plan.result));
        for plan in plans.iter_mut().take(contenders) {
            plan.improve(round, BEAM_STEPS, algebra)?;
        }
    }
    Ok(())
}
