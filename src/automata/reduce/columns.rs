//! Alphabet compression: classes whose columns are equal in every table become one. A file that
//! lists each of 256 bytes on its edges often tells only a few dozen kinds of byte apart.

use crate::automata::containers::interner::{KeyInterner, pack, scramble};
use crate::automata::{Automaton, Budget, ClassId, Classes, Dfa, Limit, Move, Nfa, Rows, StateId};
use std::sync::Arc;

/// With fewer classes, the passes over the edges cost about as much as they could save.
const MIN_CLASSES: usize = 8;

pub struct Compression {
    pub classes: Arc<Classes>,
    /// The new class of each old one that is the first of its group.
    kept: Vec<Option<ClassId>>,
}

fn each_edge(automaton: &Automaton, mut visit: impl FnMut(StateId, Move)) {
    for from in StateId::range(automaton.len()) {
        match automaton {
            Automaton::Dfa(dfa) => {
                dfa.each_move(from, |class, target| visit(from, Move { class, target }));
            }
            Automaton::Nfa(nfa) => nfa.moves.row(from).iter().for_each(|&edge| visit(from, edge)),
        }
    }
}

fn has_edge(automaton: &Automaton, from: StateId, edge: Move) -> bool {
    match automaton {
        Automaton::Dfa(dfa) => dfa.next(from, edge.class) == edge.target,
        Automaton::Nfa(nfa) => nfa.moves.row(from).binary_search(&edge).is_ok(),
    }
}

impl Compression {
    /// `automata` must all be over `classes`. `None` if there is nothing to gain.
    pub fn of(
        automata: &[&Automaton],
        classes: &Classes,
        budget: &Budget,
    ) -> Result<Option<Compression>, Limit> {
        if classes.len() < MIN_CLASSES {
            return Ok(None);
        }
        let mut hashes = vec![0u64; classes.len()];
        let mut lengths = vec![0usize; classes.len()];
        for automaton in automata {
            budget.tick(automaton.size())?;
            hashes.iter_mut().for_each(|hash| *hash = scramble(*hash));
            each_edge(automaton, |from, edge| {
                let edge_hash = scramble(!pack(from, edge.target));
                hashes[edge.class] = hashes[edge.class].wrapping_add(edge_hash);
                lengths[edge.class] += 1;
            });
        }
        let mut distinct = KeyInterner::default();
        let groups: Vec<_> =
            hashes.iter().map(|&hash| ClassId::new(distinct.intern(hash).index())).collect();
        if distinct.keys().len() == classes.len() {
            return Ok(None);
        }
        let mut firsts = Vec::new();
        let mut kept = vec![None; classes.len()];
        for (class, &group) in ClassId::enumerate(&groups) {
            if group.index() == firsts.len() {
                firsts.push(class);
                kept[class] = Some(group);
            }
        }

        // Hashes only suggest the groups. A column as long as another and within it is equal to it.
        let first = |class: ClassId| firsts[groups[class]];
        let mut is_exact = classes.ids().all(|class| lengths[class] == lengths[first(class)]);
        for automaton in automata {
            budget.tick(automaton.size().saturating_mul(2))?;
            each_edge(automaton, |from, Move { class, target }| {
                is_exact &= kept[class].is_some()
                    || has_edge(automaton, from, Move { class: first(class), target });
            });
        }
        let classes = Arc::new(classes.grouped(&groups, firsts.len()));
        Ok(is_exact.then_some(Compression { classes, kept }))
    }

    fn compressed<'a>(&'a self, row: &'a [Move]) -> impl Iterator<Item = Move> + 'a {
        row.iter().filter_map(|edge| Some(Move { class: self.kept[edge.class]?, ..*edge }))
    }

    pub fn nfa(&self, nfa: &Nfa) -> Nfa {
        let mut moves = Rows::default();
        nfa.states().for_each(|state| moves.push(self.compressed(nfa.moves.row(state))));
        nfa.with_moves(self.classes.clone(), moves)
    }

    pub fn automaton(&self, automaton: &Automaton) -> Automaton {
        let dfa = match automaton {
            Automaton::Nfa(nfa) => return self.nfa(nfa).into(),
            Automaton::Dfa(dfa) => dfa,
        };
        let mut result = Dfa::new(self.classes.clone());
        let mut wide = Vec::new();
        let mut narrow = Vec::new();
        for state in dfa.states() {
            dfa.copy_row(state, &mut wide);
            narrow.clear();
            narrow.extend(self.compressed(&wide));
            result.push_state(dfa.accepts_in(state), &narrow);
        }
        result.start = dfa.start;
        result.into()
    }
}
