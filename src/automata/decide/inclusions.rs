//! A term restated as inclusions between sets of states of one NFA: it has no word exactly when
//! all of them hold.

use super::clauses::clauses_of;
use crate::automata::constructions::product::{Reading, nfa_product};
use crate::automata::reduce::bisimulation;
use crate::automata::{Budget, Limit, Move, Nfa, Rows, StateId, Term, sort_as_set, sorted_set};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    /// Reading words from their ends, which often turns a guess into a plain check.
    Backward,
}

pub struct Inclusions {
    /// No ε edges, and every state accepts some word.
    pub nfa: Arc<Nfa>,
    /// The claims that the words of the first set are all words of the second.
    pub claims: Vec<[Vec<StateId>; 2]>,
    pub direction: Direction,
}

/// The parts as one NFA with no start states, and the start states of each.
fn join(parts: &[Arc<Nfa>]) -> (Nfa, Vec<Vec<StateId>>) {
    let mut moves = Rows::default();
    let mut accepting = Vec::new();
    let mut starts = Vec::new();
    for part in parts {
        let base = accepting.len();
        for state in part.states() {
            let shifted = |edge: &Move| Move { target: edge.target.shifted(base), ..*edge };
            moves.push(part.moves.row(state).iter().map(shifted));
        }
        accepting.extend_from_slice(&part.accepting);
        starts.push(part.starts.iter().map(|start| start.shifted(base)).collect());
    }
    let classes = parts[0].classes.clone();
    (Nfa { classes, starts: Vec::new(), accepting, moves, epsilon: None }, starts)
}

/// The automata made on the way to [`Inclusions`], which are kept if the steps run out.
#[derive(Default)]
pub struct Parts {
    /// The leaves, and then products of them.
    nfas: Vec<Arc<Nfa>>,
    /// The place of the product of a part and a leaf.
    products: FxHashMap<(usize, usize), usize>,
}

impl Parts {
    fn product(&mut self, part: usize, leaf: usize, budget: &Budget) -> Result<usize, Limit> {
        if let Some(&known) = self.products.get(&(part, leaf)) {
            return Ok(known);
        }
        let _held = budget.hold(self.heap_bytes().saturating_mul(4));
        let (product, _) =
            nfa_product(Reading::Together, &self.nfas[part], &self.nfas[leaf], budget)?;
        self.products.insert((part, leaf), self.nfas.len());
        self.nfas.push(Arc::new(product).trimmed());
        Ok(self.nfas.len() - 1)
    }

    pub fn heap_bytes(&self) -> usize {
        self.nfas.iter().map(|part| part.heap_bytes()).sum()
    }
}

impl Inclusions {
    /// The leaves of `term` must be over the same classes. `parts` is from an earlier try, or
    /// empty.
    pub fn of(
        term: &Term,
        direction: Direction,
        parts: &mut Parts,
        budget: &Budget,
    ) -> Result<Inclusions, Limit> {
        let clauses = clauses_of(term)?;
        budget.check_size(0, term.size().saturating_mul(64))?;
        for leaf in term.leaves().into_iter().skip(parts.nfas.len()) {
            budget.tick(2 * leaf.size())?;
            let nfa = leaf.to_nfa(budget)?;
            let nfa = if direction == Direction::Backward { Arc::new(nfa.reversed()) } else { nfa };
            parts.nfas.push(nfa.epsilon_free(budget)?.trimmed());
        }
        let mut lefts = Vec::new();
        for clause in &clauses {
            let mut left = clause.within[0];
            for &leaf in &clause.within[1..] {
                left = parts.product(left, leaf, budget)?;
            }
            lefts.push(left);
        }
        // Partial products, and leaves that are only in products, are left out.
        let mut used: Vec<_> = clauses.iter().flat_map(|clause| &clause.without).copied().collect();
        used.extend(&lefts);
        sort_as_set(&mut used);
        let nfas: Vec<_> = used.iter().map(|&part| parts.nfas[part].clone()).collect();
        let (nfa, starts) = join(&nfas);
        let (nfa, blocks) = bisimulation::reduce(nfa, budget)?;
        let states_of = |parts: &[usize]| {
            let states =
                parts.iter().flat_map(|part| &starts[used.partition_point(|other| other < part)]);
            sorted_set(states.map(|&state| blocks[state]))
        };
        let claims = clauses
            .iter()
            .zip(lefts)
            .map(|(clause, left)| [states_of(&[left]), states_of(&clause.without)]);
        Ok(Inclusions { nfa: Arc::new(nfa), claims: claims.collect(), direction })
    }

    pub fn accepts_in(&self, set: &[StateId]) -> bool {
        set.iter().any(|&state| self.nfa.accepts_in(state))
    }
}
