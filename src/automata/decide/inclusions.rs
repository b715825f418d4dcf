//! A term restated as inclusions between sets of states of one NFA: it has no word exactly when
//! all of them hold.

use super::bisimulation;
use crate::automata::constructions::product::{Reading, nfa_product};
use crate::automata::{Automaton, Budget, Connective, Limit, Move, Nfa, Rows, StateId, Term};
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

/// The words in all of the leaves `within` and in none of `without`.
#[derive(Clone, Default)]
struct Clause {
    within: Vec<usize>,
    without: Vec<usize>,
}

const MAX_CLAUSES: usize = 256;

fn both(left: &[Clause], right: &[Clause]) -> Result<Vec<Clause>, Limit> {
    if left.len() * right.len() > MAX_CLAUSES {
        return Err(Limit::Size("clauses", MAX_CLAUSES));
    }
    let join = |a: &Clause, b: &Clause| Clause {
        within: [&a.within[..], &b.within].concat(),
        without: [&a.without[..], &b.without].concat(),
    };
    Ok(left.iter().flat_map(|a| right.iter().map(move |b| join(a, b))).collect())
}

/// The clauses whose union is `term`, or its complement if not `wanted`.
fn clauses(term: &Term, first: usize, wanted: bool) -> Result<Vec<Clause>, Limit> {
    let pair = match term {
        Term::Leaf(_) if wanted => {
            return Ok(vec![Clause { within: vec![first], without: vec![] }]);
        }
        Term::Leaf(_) => return Ok(vec![Clause { within: vec![], without: vec![first] }]),
        Term::Pair(pair) => pair,
    };
    let left = |wanted| clauses(&pair.left, first, wanted);
    let right = |wanted| clauses(&pair.right, first + pair.left.leaf_count(), wanted);
    Ok(match (pair.connective, wanted) {
        (Connective::And, true) | (Connective::Or, false) => both(&left(wanted)?, &right(wanted)?)?,
        (Connective::And, false) | (Connective::Or, true) => {
            [left(wanted)?, right(wanted)?].concat()
        }
        (Connective::Minus, true) => both(&left(true)?, &right(false)?)?,
        (Connective::Minus, false) => [left(false)?, right(true)?].concat(),
        (Connective::Xor, _) => {
            [both(&left(true)?, &right(!wanted)?)?, both(&left(false)?, &right(wanted)?)?].concat()
        }
    })
}

/// The parts as one NFA with no start states, and the start states of each.
fn join(parts: &[Arc<Nfa>]) -> (Nfa, Vec<Vec<StateId>>) {
    let mut moves = Rows::default();
    let mut accepting = Vec::new();
    let mut starts = Vec::new();
    for part in parts {
        let base = accepting.len();
        for state in part.states() {
            moves.push(
                part.moves
                    .row(state)
                    .iter()
                    .map(|edge| Move { target: edge.target.shifted(base), ..*edge }),
            );
        }
        accepting.extend_from_slice(&part.accepting);
        starts.push(part.starts.iter().map(|start| start.shifted(base)).collect());
    }
    let classes = parts[0].classes.clone();
    (Nfa { classes, starts: Vec::new(), accepting, moves, epsilon: None }, starts)
}

impl Inclusions {
    /// The leaves of `term` must be over the same classes.
    pub fn of(term: &Term, direction: Direction, budget: &Budget) -> Result<Inclusions, Limit> {
        let clauses = clauses(term, 0, true)?;
        budget.check_size(0, term.size().saturating_mul(64))?;
        let prepare = |leaf: &Automaton| {
            budget.tick(2 * leaf.size())?;
            let nfa = leaf.to_nfa(budget)?;
            let nfa = if direction == Direction::Backward { Arc::new(nfa.reversed()) } else { nfa };
            Ok(nfa.epsilon_free(budget)?.trimmed())
        };
        let mut parts =
            term.leaves().into_iter().map(prepare).collect::<Result<Vec<_>, Limit>>()?;
        let mut lefts = Vec::new();
        for clause in &clauses {
            // No term has a word outside all of its leaves, so `within` is never empty.
            let mut left = clause.within[0];
            for &leaf in &clause.within[1..] {
                let _held = budget.hold(
                    parts.iter().map(|part| part.heap_bytes()).sum::<usize>().saturating_mul(4),
                );
                let (product, _) =
                    nfa_product(Reading::Together, &parts[left], &parts[leaf], budget)?;
                left = parts.len();
                parts.push(Arc::new(product).trimmed());
            }
            lefts.push(left);
        }
        let (nfa, starts) = join(&parts);
        let (nfa, blocks) = bisimulation::reduce(nfa, budget)?;
        let states_of = |parts: &[usize]| {
            let states = parts.iter().flat_map(|&part| &starts[part]);
            let mut set: Vec<_> = states.map(|&state| blocks[state]).collect();
            set.sort_unstable();
            set.dedup();
            set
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
