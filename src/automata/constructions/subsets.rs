//! The sets of states of the subset construction, in the form that suits the size of the NFA.

use super::pruning::Pruning;
use crate::automata::containers::bits::{Bits, each_one, ones};
use crate::automata::containers::interner::{KeyInterner, SliceInterner};
use crate::automata::containers::prefetch::BATCH;
use crate::automata::tables::stepper::Stepper;
use crate::automata::{Budget, ClassId, Dfa, Limit, Move, Nfa, StateId, bytes_of};
use std::sync::Arc;

/// The sets of states met so far, numbered in order of discovery.
#[derive(Debug)]
pub struct Subsets {
    nfa: Arc<Nfa>,
    stepper: Stepper,
    store: SetStore,
    pruning: Option<Pruning>,
    members: Vec<StateId>,
    pruned: Vec<StateId>,
}

#[derive(Debug)]
enum SetStore {
    /// A set is one machine word. `steps` has the successor for each class, each byte of the word
    /// and each value of that byte.
    Narrow {
        sets: KeyInterner,
        steps: Vec<[u64; 256]>,
        accepting: u64,
    },
    /// A set is a few words. `steps` has, for each state, its successors on each class in turn.
    Medium {
        sets: SliceInterner<u64>,
        steps: Vec<u64>,
        accepting: Bits,
        next: Vec<u64>,
    },
    Wide(SliceInterner<StateId>),
}

/// Past this many classes the byte tables cost more to fill than they save.
const NARROW_CLASSES: usize = 32;

/// The most words in a state's row of a [`SetStore::Medium`]. Past it, lists of states are the
/// quicker.
const MEDIUM_ROW: usize = 32;

/// The same for the number of states, which sets how many rows each step may have to join.
const MEDIUM_STATES: usize = 512;

fn mask(states: impl IntoIterator<Item = StateId>) -> u64 {
    states.into_iter().fold(0, |mask, state| mask | 1 << state.index())
}

fn byte_tables(
    nfa: &Nfa,
    stepper: &mut Stepper,
    budget: &Budget,
) -> Result<Vec<[u64; 256]>, Limit> {
    let bytes = nfa.len().div_ceil(8);
    let mut tables = vec![[0; 256]; nfa.classes.len() * bytes];
    for state in nfa.states() {
        stepper.successors(nfa, &[state], budget, |class, targets| {
            let table = &mut tables[class.index() * bytes + state.index() / 8];
            table[1 << (state.index() % 8)] = mask(targets.iter().copied());
        })?;
    }
    for table in &mut tables {
        for byte in 1..1usize << nfa.len().min(8) {
            let rest = byte & (byte - 1);
            table[byte] = table[rest] | table[byte ^ rest];
        }
    }
    Ok(tables)
}

fn word_rows(nfa: &Nfa, stepper: &mut Stepper, budget: &Budget) -> Result<Vec<u64>, Limit> {
    let words = nfa.len().div_ceil(64);
    let mut rows = vec![0; nfa.len() * nfa.classes.len() * words];
    for state in nfa.states() {
        stepper.successors(nfa, &[state], budget, |class, targets| {
            let set = &mut rows[(state.index() * nfa.classes.len() + class.index()) * words..];
            targets
                .iter()
                .for_each(|&target| set[target.index() / 64] |= 1 << (target.index() % 64));
        })?;
    }
    Ok(rows)
}

/// The set after `set` on each class.
#[inline]
fn successors(steps: &[[u64; 256]], nfa: &Nfa, set: u64) -> impl Iterator<Item = u64> {
    steps.chunks_exact(nfa.len().div_ceil(8)).map(move |tables| {
        tables
            .iter()
            .zip(set.to_le_bytes())
            .fold(0, |next, (table, byte)| next | table[byte as usize])
    })
}

impl Subsets {
    pub fn new(nfa: Arc<Nfa>, budget: &Budget) -> Result<Subsets, Limit> {
        let mut stepper = Stepper::new(&nfa);
        let store = if (1..=64).contains(&nfa.len()) && nfa.classes.len() <= NARROW_CLASSES {
            let accepting = mask(nfa.states().filter(|&state| nfa.accepts_in(state)));
            SetStore::Narrow {
                sets: KeyInterner::default(),
                steps: byte_tables(&nfa, &mut stepper, budget)?,
                accepting,
            }
        } else if (1..=MEDIUM_ROW).contains(&(nfa.len().div_ceil(64) * nfa.classes.len()))
            && nfa.len() <= MEDIUM_STATES
        {
            let accepting =
                Bits::of(nfa.len(), nfa.states().filter(|&state| nfa.accepts_in(state)));
            SetStore::Medium {
                sets: SliceInterner::default(),
                steps: word_rows(&nfa, &mut stepper, budget)?,
                accepting,
                next: Vec::new(),
            }
        } else {
            SetStore::Wide(SliceInterner::default())
        };
        Ok(Subsets { nfa, stepper, store, pruning: None, members: Vec::new(), pruned: Vec::new() })
    }

    /// From now on, successors are pruned.
    pub fn prune_by(&mut self, pruning: Option<Pruning>) {
        self.pruning = pruning;
    }

    /// The number of the set that `states` make with their ε closure.
    pub fn intern(&mut self, states: &[StateId], budget: &Budget) -> Result<StateId, Limit> {
        let mut set = states.to_vec();
        budget.tick(self.stepper.close(&self.nfa, &mut set))?;
        Ok(match &mut self.store {
            SetStore::Narrow { sets, .. } => sets.intern(mask(set)),
            SetStore::Medium { sets, .. } => sets.intern(&Bits::of(self.nfa.len(), set).words),
            SetStore::Wide(sets) => sets.intern(&set),
        })
    }

    pub fn len(&self) -> usize {
        match &self.store {
            SetStore::Narrow { sets, .. } => sets.keys().len(),
            SetStore::Medium { sets, .. } => sets.keys().len(),
            SetStore::Wide(sets) => sets.keys().len(),
        }
    }

    #[inline]
    pub fn accepts_in(&self, set: StateId) -> bool {
        match &self.store {
            SetStore::Narrow { sets, accepting, .. } => sets.keys()[set] & accepting != 0,
            SetStore::Medium { sets, accepting, .. } => sets
                .keys()
                .row(set)
                .iter()
                .zip(&accepting.words)
                .any(|(members, wanted)| members & wanted != 0),
            SetStore::Wide(sets) => {
                sets.keys().row(set).iter().any(|&state| self.nfa.accepts_in(state))
            }
        }
    }

    /// Replaces `members` by the states of `set`, in order.
    pub fn copy_members(&self, set: StateId, members: &mut Vec<StateId>) {
        members.clear();
        match &self.store {
            SetStore::Narrow { sets, .. } => members.extend(ones(sets.keys()[set])),
            SetStore::Medium { sets, .. } => {
                each_one(sets.keys().row(set), |state| members.push(state))
            }
            SetStore::Wide(sets) => members.extend_from_slice(sets.keys().row(set)),
        }
    }

    /// Appends the edges from `set` to non-empty sets.
    #[inline]
    pub fn expand(
        &mut self,
        set: StateId,
        row: &mut Vec<Move>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        match &mut self.store {
            SetStore::Narrow { sets, steps, .. } => {
                for (class, mut next) in
                    ClassId::enumerate(successors(steps, &self.nfa, sets.keys()[set]))
                {
                    if let Some(pruning) = &mut self.pruning {
                        budget.tick(pruning.prune_bits(std::slice::from_mut(&mut next)))?;
                    }
                    if next != 0 {
                        row.push(Move { class, target: sets.intern(next) });
                    }
                }
                budget.tick(1 + 8 * self.nfa.classes.len())
            }
            SetStore::Medium { sets, steps, accepting, next } => {
                let words = accepting.words.len();
                let mut members = 0;
                next.clear();
                next.resize(words * self.nfa.classes.len(), 0);
                each_one(sets.keys().row(set), |state| {
                    let successors = &steps[state.index() * next.len()..];
                    next.iter_mut().zip(successors).for_each(|(word, bits)| *word |= bits);
                    members += 1;
                });
                for (class, set) in ClassId::enumerate(next.chunks_mut(words)) {
                    if set.iter().all(|&word| word == 0) {
                        continue;
                    } else if let Some(pruning) = &mut self.pruning {
                        members += pruning.prune_bits(set) / 2;
                    }
                    row.push(Move { class, target: sets.intern(set) });
                }
                budget.tick(members * (1 + next.len() / 4) + 12 * self.nfa.classes.len())
            }
            SetStore::Wide(sets) => {
                self.members.clear();
                self.members.extend_from_slice(sets.keys().row(set));
                let mut work = 0;
                self.stepper.successors(&self.nfa, &self.members, budget, |class, next| {
                    let mut next = next;
                    if let Some(pruning) = &mut self.pruning {
                        work += pruning.prune_list(next, &mut self.pruned);
                        next = &self.pruned;
                    }
                    row.push(Move { class, target: sets.intern(next) });
                })?;
                budget.tick(work)
            }
        }
    }

    /// Adds the rows of the next few sets to `dfa`. Narrow sets are looked
    /// up many at a time, since each lookup in a large table is a miss in the cache.
    pub fn expand_next(
        &mut self,
        dfa: &mut Dfa,
        row: &mut Vec<Move>,
        batch: &mut Vec<u64>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let first = dfa.len();
        let width = self.nfa.classes.len();
        let SetStore::Narrow { sets, steps, accepting } = &mut self.store else {
            row.clear();
            self.expand(StateId::new(first), row, budget)?;
            dfa.push_state(self.accepts_in(StateId::new(first)), row);
            return Ok(());
        };
        let end = sets.keys().len().min(first + BATCH);
        batch.clear();
        sets.keys()[first..end]
            .iter()
            .for_each(|&set| batch.extend(successors(steps, &self.nfa, set)));
        if let Some(pruning) = &mut self.pruning {
            budget.tick(batch.chunks_mut(1).map(|set| pruning.prune_bits(set)).sum())?;
        }
        sets.prefetch(batch.iter().copied());
        for (index, set) in (first..end).enumerate() {
            row.clear();
            for (class, &next) in
                ClassId::enumerate(&batch[index * width..][..width]).filter(|(_, next)| **next != 0)
            {
                row.push(Move { class, target: sets.intern(next) });
            }
            dfa.push_state(sets.keys()[set] & *accepting != 0, row);
        }
        budget.tick((end - first) * (1 + 8 * width))
    }

    #[inline]
    pub fn heap_bytes(&self) -> usize {
        self.pruning.as_ref().map_or(0, Pruning::heap_bytes)
            + match &self.store {
                SetStore::Narrow { sets, steps, .. } => sets.heap_bytes() + bytes_of(steps),
                SetStore::Medium { sets, steps, .. } => sets.heap_bytes() + bytes_of(steps),
                SetStore::Wide(sets) => sets.heap_bytes(),
            }
    }
}
