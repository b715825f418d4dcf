//! Minimality and isomorphism: questions about the states of DFAs rather than their words.

use crate::automata::constructions::product::zip_rows;
use crate::automata::minimize::leaders;
use crate::automata::{Budget, Classes, DEAD, Dfa, Limit, StateId, SymbolSet, dfa_over};
use std::sync::Arc;

/// Whether every state is reachable and no two accept the same words.
pub fn is_minimal(dfa: &Dfa, budget: &Budget) -> Result<bool, Limit> {
    let leaders = leaders(dfa, &|state| u32::from(dfa.accepts_in(state)), budget)?;
    let distinct = dfa.states().filter(|&state| leaders[state] == state).count();
    let all_reachable = !dfa.to_nfa(budget)?.reachable().contains(&false);
    Ok(all_reachable && distinct + usize::from(leaders.contains(&DEAD)) == dfa.len())
}

/// A renaming of some states of one DFA to states of another, which can be taken back.
struct Matching<'a> {
    sides: [&'a Dfa; 2],
    partners: [Vec<StateId>; 2],
    matched: Vec<StateId>,
}

impl Matching<'_> {
    /// Matches two states and all that this forces; false if that cannot be.
    fn join(&mut self, left: StateId, right: StateId, budget: &Budget) -> Result<bool, Limit> {
        let mut pending = vec![(left, right)];
        let mut rows = [Vec::new(), Vec::new()];
        while let Some((p, q)) = pending.pop() {
            budget.tick(8)?;
            if p == DEAD || q == DEAD || self.sides[0].accepts_in(p) != self.sides[1].accepts_in(q)
            {
                return Ok(false);
            }
            match (self.partners[0][p], self.partners[1][q]) {
                (DEAD, DEAD) => {
                    self.partners[0][p] = q;
                    self.partners[1][q] = p;
                    self.matched.push(p);
                    self.sides[0].copy_row(p, &mut rows[0]);
                    self.sides[1].copy_row(q, &mut rows[1]);
                    zip_rows(&rows[0], &rows[1], |_, p, q| pending.push((p, q)));
                }
                (partner, _) if partner == q => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn undo(&mut self, keep: usize) {
        for p in self.matched.drain(keep..) {
            let q = std::mem::replace(&mut self.partners[0][p], DEAD);
            self.partners[1][q] = DEAD;
        }
    }
}

/// Whether the two differ only in the names of their states. The start fixes all reachable states;
/// the rest are matched by trial and error.
pub fn are_isomorphic(left: &Arc<Dfa>, right: &Arc<Dfa>, budget: &Budget) -> Result<bool, Limit> {
    let classes = Classes::joint(&SymbolSet::default(), [&left.classes, &right.classes], budget)?;
    let left = dfa_over(left, &classes, budget)?;
    let right = dfa_over(right, &classes, budget)?;
    let unmatched = vec![DEAD; left.len()];
    let mut matching = Matching {
        sides: [&left, &right],
        partners: [unmatched.clone(), unmatched],
        matched: Vec::new(),
    };
    if profile(&left) != profile(&right) || !matching.join(left.start, right.start, budget)? {
        return Ok(false);
    }
    // Each guess is a state, its partner, and how many were matched before it.
    let mut guesses = Vec::new();
    let mut p = 0;
    let mut q = 0;
    while p < left.len() {
        let before = matching.matched.len();
        if matching.partners[0][p] != DEAD {
            p += 1;
        } else if q == right.len() {
            let Some((guessed, partner, before)) = guesses.pop() else { return Ok(false) };
            matching.undo(before);
            p = guessed;
            q = partner + 1;
        } else if matching.join(StateId::new(p), StateId::new(q), budget)? {
            guesses.push((p, q, before));
            q = 0;
        } else {
            matching.undo(before);
            q += 1;
        }
    }
    Ok(true)
}

/// What no renaming changes: for each state, its acceptance and its edges out, in and to itself.
fn profile(dfa: &Dfa) -> Vec<[usize; 4]> {
    let mut rows: Vec<_> = dfa.accepting.iter().map(|&yes| [usize::from(yes), 0, 0, 0]).collect();
    for state in dfa.states() {
        dfa.each_move(state, |_, target| {
            rows[state][1] += 1;
            rows[target][2] += 1;
            rows[state][3] += usize::from(target == state);
        });
    }
    rows.sort_unstable();
    rows
}
