//! Reduction by simulation: states that simulate each other are merged, and an edge is dropped if
//! another on the same class leads to a state that simulates its target.

use super::simulation::simulated;
use crate::automata::containers::bits::Bits;
use crate::automata::{Budget, DEAD, Limit, Nfa, NfaBuilder, StateId};

pub struct SimulationQuotient {
    pub nfa: Nfa,
    /// For each state, others whose words are all its words too. No two are below each other.
    pub below: Vec<Bits>,
}

/// `nfa` has no ε edges and only useful states.
pub fn reduce(nfa: &Nfa, budget: &Budget) -> Result<SimulationQuotient, Limit> {
    let simulated = simulated(nfa, budget)?;
    let _held = budget.hold(nfa.len() * nfa.len() / 8);
    let mut leaders: Vec<_> = nfa.states().collect();
    for state in nfa.states() {
        budget.tick(1 + simulated[state].len())?;
        simulated[state].each(|lower| {
            if lower < leaders[state] && simulated[lower].contains(state) {
                leaders[state] = lower;
            }
        });
    }
    let highest = |states: &mut dyn Iterator<Item = StateId>| {
        let mut highest: Vec<StateId> = Vec::new();
        for state in states.map(|state| leaders[state]) {
            budget.tick(2 + highest.len())?;
            if !highest.iter().any(|&other| simulated[other].contains(state)) {
                highest.retain(|&other| !simulated[state].contains(other));
                highest.push(state);
            }
        }
        Ok::<_, Limit>(highest)
    };

    // Only what is still reachable is kept, numbered as it is met.
    let mut numbers = vec![DEAD; nfa.len()];
    let mut kept = Vec::new();
    let mut number = |state: StateId, kept: &mut Vec<StateId>| {
        if numbers[state] == DEAD {
            numbers[state] = StateId::new(kept.len());
            kept.push(state);
        }
        numbers[state]
    };
    let mut reduced = NfaBuilder::default();
    for start in highest(&mut nfa.starts.iter().copied())? {
        reduced.starts.push(number(start, &mut kept));
    }
    while let Some(&state) = kept.get(reduced.accepting.len()) {
        let from = reduced.add_state();
        reduced.accepting[from] = nfa.accepts_in(state);
        for moves in nfa.moves.row(state).chunk_by(|a, b| a.class == b.class) {
            for target in highest(&mut moves.iter().map(|edge| edge.target))? {
                reduced.add_move(from, moves[0].class, number(target, &mut kept));
            }
        }
        reduced.check(budget)?;
    }
    let mut below = vec![Bits::empty(kept.len()); kept.len()];
    for (&state, below) in kept.iter().zip(&mut below) {
        simulated[state].each(|lower| {
            if lower != state && numbers[lower] != DEAD {
                below.insert(numbers[lower]);
            }
        });
    }
    Ok(SimulationQuotient { nfa: reduced.build(nfa.classes.clone()), below })
}
