//! Reversal, trimming and ε removal: the constructions on one NFA.

use super::stepper::Stepper;
use crate::automata::{Budget, DEAD, Limit, Move, Nfa, Rows, StateId, sort_as_set};
use std::sync::Arc;

/// The new number of each of `count` old states, or [`DEAD`] if it is not kept.
fn renumbering(count: usize, kept: &[StateId]) -> Vec<StateId> {
    let mut numbers = vec![DEAD; count];
    StateId::enumerate(kept).for_each(|(new, &old)| numbers[old] = new);
    numbers
}

pub fn members(flags: &[bool]) -> Vec<StateId> {
    StateId::enumerate(flags).filter(|(_, flag)| **flag).map(|(state, _)| state).collect()
}

impl Nfa {
    /// The same states with every edge turned round, and starting and accepting swapped.
    pub fn reversed(&self) -> Nfa {
        let moves = Rows::gather(self.len(), |rows| {
            for from in self.states() {
                for edge in self.moves.row(from) {
                    rows.add(edge.target, Move { class: edge.class, target: from });
                }
            }
        });
        let epsilon = self.epsilon.as_ref().map(|epsilon| {
            Rows::gather(self.len(), |rows| {
                self.states()
                    .for_each(|from| epsilon.row(from).iter().for_each(|&to| rows.add(to, from)));
            })
        });
        let mut accepting = vec![false; self.len()];
        self.starts.iter().for_each(|&start| accepting[start] = true);
        let starts = members(&self.accepting);
        Nfa { classes: self.classes.clone(), starts, accepting, moves: moves.tidied(), epsilon }
    }

    pub fn reachable(&self) -> Vec<bool> {
        flood(self.len(), self.starts.clone(), |state, pending| {
            pending.extend(self.moves.row(state).iter().map(|edge| edge.target));
            pending.extend(self.epsilon_from(state));
        })
    }

    /// The states from which some word is accepted.
    pub fn live(&self) -> Vec<bool> {
        let sources = Rows::gather(self.len(), |rows| {
            for from in self.states() {
                self.moves.row(from).iter().for_each(|edge| rows.add(edge.target, from));
                self.epsilon_from(from).iter().for_each(|&to| rows.add(to, from));
            }
        });
        flood(self.len(), members(&self.accepting), |state, pending| {
            pending.extend(sources.row(state))
        })
    }

    /// The states on some accepting run.
    pub fn useful(&self) -> Vec<bool> {
        self.reachable()
            .into_iter()
            .zip(self.live())
            .map(|(reachable, live)| reachable && live)
            .collect()
    }

    /// Only the states `kept`, which are in order, numbered afresh.
    pub fn restricted(&self, kept: &[StateId]) -> Nfa {
        let numbers = renumbering(self.len(), kept);
        let renumber = |state: &StateId| Some(numbers[*state]).filter(|&new| new != DEAD);
        let mut moves = Rows::default();
        let mut epsilon = Rows::default();
        for &state in kept {
            let row = self.moves.row(state).iter();
            moves.push(
                row.filter_map(|edge| Some(Move { target: renumber(&edge.target)?, ..*edge })),
            );
            epsilon.push(self.epsilon_from(state).iter().filter_map(renumber));
        }
        Nfa {
            classes: self.classes.clone(),
            starts: self.starts.iter().filter_map(renumber).collect(),
            accepting: kept.iter().map(|&state| self.accepts_in(state)).collect(),
            moves,
            epsilon: (!epsilon.items().is_empty()).then_some(epsilon),
        }
    }

    /// Only the useful states: none at all for the empty language.
    pub fn trimmed(self: Arc<Nfa>) -> Arc<Nfa> {
        let kept = members(&self.useful());
        if kept.len() == self.len() { self } else { Arc::new(self.restricted(&kept)) }
    }

    /// Keeps the start states and the states that a symbol enters, and says which they were. Each
    /// takes over the edges and the acceptance of its ε closure.
    pub fn without_epsilon(&self, budget: &Budget) -> Result<(Nfa, Vec<StateId>), Limit> {
        let mut keep = vec![false; self.len()];
        let entered = self.moves.items().iter().map(|edge| &edge.target);
        entered.chain(&self.starts).for_each(|&state| keep[state] = true);
        let kept = members(&keep);
        let numbers = renumbering(self.len(), &kept);
        let mut stepper = Stepper::new(self);
        let mut closure = Vec::new();
        let mut row = Vec::new();
        let mut moves = Rows::default();
        let mut accepting = Vec::new();
        for &state in &kept {
            closure.clear();
            closure.push(state);
            budget.tick(stepper.close(self, &mut closure))?;
            let edges = closure.iter().flat_map(|&member| self.moves.row(member));
            row.extend(edges.map(|edge| Move { target: numbers[edge.target], ..*edge }));
            budget.tick(4 + 2 * (closure.len() + row.len()))?;
            sort_as_set(&mut row);
            moves.push(row.drain(..));
            accepting.push(closure.iter().any(|&member| self.accepts_in(member)));
            budget.check_size(0, moves.heap_bytes())?;
        }
        let starts = self.starts.iter().map(|&start| numbers[start]).collect();
        Ok((Nfa { classes: self.classes.clone(), starts, accepting, moves, epsilon: None }, kept))
    }

    pub fn epsilon_free(self: Arc<Nfa>, budget: &Budget) -> Result<Arc<Nfa>, Limit> {
        if self.epsilon.is_none() {
            Ok(self)
        } else {
            Ok(Arc::new(self.without_epsilon(budget)?.0))
        }
    }

    /// The states, each before all that it leads to; `None` if there is a cycle. Ignores ε edges.
    pub fn topological_order(&self) -> Option<Vec<StateId>> {
        let mut waiting = vec![0u32; self.len()];
        self.moves.items().iter().for_each(|edge| waiting[edge.target] += 1);
        let mut order: Vec<_> = self.states().filter(|&state| waiting[state] == 0).collect();
        let mut next = 0;
        while let Some(&state) = order.get(next) {
            for edge in self.moves.row(state) {
                waiting[edge.target] -= 1;
                if waiting[edge.target] == 0 {
                    order.push(edge.target);
                }
            }
            next += 1;
        }
        (order.len() == self.len()).then_some(order)
    }
}

/// Which of `count` states are reached from `pending`, where `spread` adds those next to a state.
pub fn flood(
    count: usize,
    mut pending: Vec<StateId>,
    spread: impl Fn(StateId, &mut Vec<StateId>),
) -> Vec<bool> {
    let mut seen = vec![false; count];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut seen[state], true) {
            spread(state, &mut pending);
        }
    }
    seen
}
