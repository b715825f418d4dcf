//! A shared automaton in whichever layout suits it.

use crate::automata::{
    Budget, ClassId, Classes, Dfa, Limit, Move, Nfa, NfaBuilder, Rows, StateId, SymbolSet,
};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Automaton {
    Dfa(Arc<Dfa>),
    Nfa(Arc<Nfa>),
}

impl From<Dfa> for Automaton {
    fn from(dfa: Dfa) -> Automaton {
        Automaton::Dfa(Arc::new(dfa))
    }
}

impl From<Nfa> for Automaton {
    fn from(nfa: Nfa) -> Automaton {
        Automaton::Nfa(Arc::new(nfa))
    }
}

impl Automaton {
    /// `nfa` as a table if it is deterministic. The states keep their numbers.
    pub fn tightest(nfa: Nfa, budget: &Budget) -> Result<Automaton, Limit> {
        if nfa.is_deterministic() {
            Ok(Dfa::from_deterministic(&nfa, budget)?.into())
        } else {
            Ok(nfa.into())
        }
    }

    pub fn classes(&self) -> &Arc<Classes> {
        match self {
            Automaton::Dfa(dfa) => &dfa.classes,
            Automaton::Nfa(nfa) => &nfa.classes,
        }
    }

    pub fn accepting(&self) -> &[bool] {
        match self {
            Automaton::Dfa(dfa) => &dfa.accepting,
            Automaton::Nfa(nfa) => &nfa.accepting,
        }
    }

    pub fn len(&self) -> usize {
        self.accepting().len()
    }

    /// About states plus edges.
    pub fn size(&self) -> usize {
        match self {
            Automaton::Dfa(dfa) => dfa.size(),
            Automaton::Nfa(nfa) => nfa.size(),
        }
    }

    pub fn heap_bytes(&self) -> usize {
        match self {
            Automaton::Dfa(dfa) => dfa.heap_bytes(),
            Automaton::Nfa(nfa) => nfa.heap_bytes(),
        }
    }

    pub fn is_deterministic(&self) -> bool {
        match self {
            Automaton::Dfa(_) => true,
            Automaton::Nfa(nfa) => nfa.is_deterministic(),
        }
    }

    /// The same states and edges as edge arrays.
    pub fn to_nfa(&self, budget: &Budget) -> Result<Arc<Nfa>, Limit> {
        match self {
            Automaton::Dfa(dfa) => dfa.to_nfa(budget).map(Arc::new),
            Automaton::Nfa(nfa) => Ok(nfa.clone()),
        }
    }

    /// The same automaton with `alphabet` added to its own.
    pub fn widened(&self, alphabet: &SymbolSet, budget: &Budget) -> Result<Automaton, Limit> {
        self.over(&Classes::joint(alphabet, [self.classes()], budget)?, budget)
    }

    /// The same automaton over `finer`, which must refine its classes and may add to them.
    pub fn over(&self, finer: &Arc<Classes>, budget: &Budget) -> Result<Automaton, Limit> {
        Ok(match self {
            Automaton::Dfa(dfa) => Automaton::Dfa(dfa_over(dfa, finer, budget)?),
            Automaton::Nfa(nfa) => Automaton::Nfa(nfa_over(nfa, finer, budget)?),
        })
    }
}

fn split_row(coarse: &[Move], pieces: &[Vec<ClassId>], fine: &mut Vec<Move>) {
    fine.clear();
    for &Move { class, target } in coarse {
        fine.extend(pieces[class].iter().map(|&class| Move { class, target }));
    }
    fine.sort_unstable();
}

pub fn dfa_over(dfa: &Arc<Dfa>, finer: &Arc<Classes>, budget: &Budget) -> Result<Arc<Dfa>, Limit> {
    if dfa.classes == *finer {
        return Ok(dfa.clone());
    }
    let pieces = dfa.classes.pieces_in(finer);
    let mut result = Dfa::new(finer.clone());
    let mut coarse = Vec::new();
    let mut fine = Vec::new();
    for state in dfa.states() {
        dfa.copy_row(state, &mut coarse);
        split_row(&coarse, &pieces, &mut fine);
        result.push_state(dfa.accepts_in(state), &fine);
        budget.tick(1 + fine.len())?;
        budget.check_size(0, result.heap_bytes())?;
    }
    // The first symbol on each edge is unchanged, and with it the order of a search.
    result.start = dfa.start;
    if dfa.is_in_search_order() {
        result.mark_in_search_order();
    }
    Ok(Arc::new(result))
}

pub fn nfa_over(nfa: &Arc<Nfa>, finer: &Arc<Classes>, budget: &Budget) -> Result<Arc<Nfa>, Limit> {
    if nfa.classes == *finer {
        return Ok(nfa.clone());
    }
    let pieces = nfa.classes.pieces_in(finer);
    let mut moves = Rows::default();
    let mut fine = Vec::new();
    for state in StateId::range(nfa.len()) {
        split_row(nfa.moves.row(state), &pieces, &mut fine);
        moves.push(fine.iter().copied());
        budget.tick(1 + fine.len())?;
        budget.check_size(0, moves.heap_bytes())?;
    }
    Ok(Arc::new(nfa.with_moves(finer.clone(), moves)))
}

/// Both as NFAs over the same classes.
pub fn aligned_nfas(pair: [&Automaton; 2], budget: &Budget) -> Result<[Arc<Nfa>; 2], Limit> {
    let classes = Classes::joint(&SymbolSet::default(), pair.map(Automaton::classes), budget)?;
    let align = |automaton: &Automaton| nfa_over(&automaton.to_nfa(budget)?, &classes, budget);
    Ok([align(pair[0])?, align(pair[1])?])
}

/// The union of one or more NFAs over the same classes: their states, one lot after another.
pub fn side_by_side(parts: &[Arc<Nfa>], budget: &Budget) -> Result<Nfa, Limit> {
    let mut all = NfaBuilder::default();
    for part in parts {
        let base = all.add_copy(part, budget)?;
        all.starts.extend(part.starts.iter().map(|start| start.shifted(base)));
        all.accepting[base..].copy_from_slice(&part.accepting);
    }
    Ok(all.build(parts[0].classes.clone()))
}
