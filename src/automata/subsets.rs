//! The subset construction, one state at a time.

use super::bits::{Bits, each_one, ones};
use super::interner::{KeyInterner, SliceInterner};
use super::stepper::Stepper;
use super::warming::BATCH;
use super::{Budget, ClassId, Dfa, Limit, Move, Nfa, StateId, bytes_of};
use std::sync::Arc;

/// The sets of states met so far, numbered in order of discovery.
#[derive(Debug)]
pub struct Subsets {
    nfa: Arc<Nfa>,
    stepper: Stepper,
    store: Store,
    members: Vec<StateId>,
}

#[derive(Debug)]
enum Store {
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

/// The most words in a state's row of a [`Store::Medium`]. Past it, lists of states are the quicker.
const MEDIUM_ROW: usize = 32;

fn mask(states: impl IntoIterator<Item = StateId>) -> u64 {
    states.into_iter().fold(0, |mask, state| mask | 1 << state.index())
}

fn byte_tables(nfa: &Nfa, stepper: &mut Stepper) -> Vec<[u64; 256]> {
    let bytes = nfa.len().div_ceil(8);
    let mut tables = vec![[0; 256]; nfa.classes.len() * bytes];
    for state in nfa.states() {
        stepper.successors(nfa, &[state], |class, targets| {
            let table = &mut tables[class.index() * bytes + state.index() / 8];
            table[1 << (state.index() % 8)] = mask(targets.iter().copied());
        });
    }
    for table in &mut tables {
        for byte in 1..1usize << nfa.len().min(8) {
            let rest = byte & (byte - 1);
            table[byte] = table[rest] | table[byte ^ rest];
        }
    }
    tables
}

fn word_rows(nfa: &Nfa, stepper: &mut Stepper) -> Vec<u64> {
    let words = nfa.len().div_ceil(64);
    let mut rows = vec![0; nfa.len() * nfa.classes.len() * words];
    for state in nfa.states() {
        stepper.successors(nfa, &[state], |class, targets| {
            let set = &mut rows[(state.index() * nfa.classes.len() + class.index()) * words..];
            targets
                .iter()
                .for_each(|&target| set[target.index() / 64] |= 1 << (target.index() % 64));
        });
    }
    rows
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
    pub fn new(nfa: Arc<Nfa>) -> Subsets {
        let mut stepper = Stepper::new(&nfa);
        let store = if (1..=64).contains(&nfa.len()) && nfa.classes.len() <= NARROW_CLASSES {
            let accepting = mask(nfa.states().filter(|&state| nfa.accepts_in(state)));
            Store::Narrow {
                sets: KeyInterner::default(),
                steps: byte_tables(&nfa, &mut stepper),
                accepting,
            }
        } else if (1..=MEDIUM_ROW).contains(&(nfa.len().div_ceil(64) * nfa.classes.len()))
            && nfa.len() <= 512
        {
            let accepting =
                Bits::of(nfa.len(), nfa.states().filter(|&state| nfa.accepts_in(state)));
            Store::Medium {
                sets: SliceInterner::default(),
                steps: word_rows(&nfa, &mut stepper),
                accepting,
                next: Vec::new(),
            }
        } else {
            Store::Wide(SliceInterner::default())
        };
        Subsets { nfa, stepper, store, members: Vec::new() }
    }

    /// The number of the set that `states` make with their ε closure.
    pub fn intern(&mut self, states: &[StateId]) -> StateId {
        let mut set = states.to_vec();
        self.stepper.close(&self.nfa, &mut set);
        match &mut self.store {
            Store::Narrow { sets, .. } => sets.intern(mask(set)),
            Store::Medium { sets, .. } => sets.intern(&Bits::of(self.nfa.len(), set).words),
            Store::Wide(sets) => sets.intern(&set),
        }
    }

    pub fn len(&self) -> usize {
        match &self.store {
            Store::Narrow { sets, .. } => sets.keys.len(),
            Store::Medium { sets, .. } => sets.keys.len(),
            Store::Wide(sets) => sets.keys.len(),
        }
    }

    #[inline]
    pub fn accepts_in(&self, set: StateId) -> bool {
        match &self.store {
            Store::Narrow { sets, accepting, .. } => sets.keys[set] & accepting != 0,
            Store::Medium { sets, accepting, .. } => sets
                .keys
                .row(set)
                .iter()
                .zip(&accepting.words)
                .any(|(own, wanted)| own & wanted != 0),
            Store::Wide(sets) => sets.keys.row(set).iter().any(|&state| self.nfa.accepts_in(state)),
        }
    }

    /// Replaces `members` by the states of `set`, in order.
    pub fn copy_members(&self, set: StateId, members: &mut Vec<StateId>) {
        members.clear();
        match &self.store {
            Store::Narrow { sets, .. } => members.extend(ones(sets.keys[set])),
            Store::Medium { sets, .. } => each_one(sets.keys.row(set), |state| members.push(state)),
            Store::Wide(sets) => members.extend_from_slice(sets.keys.row(set)),
        }
    }

    /// Appends the edges from `set` to non-empty sets, and returns the work done.
    #[inline]
    pub fn expand(&mut self, set: StateId, row: &mut Vec<Move>) -> usize {
        match &mut self.store {
            Store::Narrow { sets, steps, .. } => {
                for (class, next) in
                    ClassId::enumerate(successors(steps, &self.nfa, sets.keys[set]))
                {
                    if next != 0 {
                        row.push(Move { class, target: sets.intern(next) });
                    }
                }
                1 + 8 * self.nfa.classes.len()
            }
            Store::Medium { sets, steps, accepting, next } => {
                let (words, mut members) = (accepting.words.len(), 0);
                next.clear();
                next.resize(words * self.nfa.classes.len(), 0);
                each_one(sets.keys.row(set), |state| {
                    let own = &steps[state.index() * next.len()..];
                    next.iter_mut().zip(own).for_each(|(word, own)| *word |= own);
                    members += 1;
                });
                for (class, set) in ClassId::enumerate(next.chunks(words))
                    .filter(|(_, set)| set.iter().any(|&word| word != 0))
                {
                    row.push(Move { class, target: sets.intern(set) });
                }
                members * (1 + next.len() / 4) + 12 * self.nfa.classes.len()
            }
            Store::Wide(sets) => {
                self.members.clear();
                self.members.extend_from_slice(sets.keys.row(set));
                self.stepper.successors(&self.nfa, &self.members, |class, next| {
                    row.push(Move { class, target: sets.intern(next) });
                })
            }
        }
    }

    /// Adds the rows of the next few sets to `dfa`, and returns the work done. Narrow sets are looked
    /// up many at a time, since each lookup in a large table is a miss in the cache.
    fn expand_next(&mut self, dfa: &mut Dfa, row: &mut Vec<Move>, batch: &mut Vec<u64>) -> usize {
        let (first, width) = (dfa.len(), self.nfa.classes.len());
        let Store::Narrow { sets, steps, accepting } = &mut self.store else {
            row.clear();
            let work = self.expand(StateId::new(first), row);
            dfa.push_state(self.accepts_in(StateId::new(first)), row);
            return work;
        };
        let end = sets.keys.len().min(first + BATCH);
        batch.clear();
        sets.keys[first..end]
            .iter()
            .for_each(|&set| batch.extend(successors(steps, &self.nfa, set)));
        sets.warm(batch.iter().copied());
        for (index, set) in (first..end).enumerate() {
            row.clear();
            for (class, &next) in
                ClassId::enumerate(&batch[index * width..][..width]).filter(|(_, next)| **next != 0)
            {
                row.push(Move { class, target: sets.intern(next) });
            }
            dfa.push_state(sets.keys[set] & *accepting != 0, row);
        }
        (end - first) * (1 + 8 * width)
    }

    #[inline]
    pub fn heap_bytes(&self) -> usize {
        match &self.store {
            Store::Narrow { sets, steps, .. } => sets.heap_bytes() + bytes_of(steps),
            Store::Medium { sets, steps, .. } => sets.heap_bytes() + bytes_of(steps),
            Store::Wide(sets) => sets.heap_bytes(),
        }
    }
}

/// The reachable subsets, and the set behind each state. The empty set is left implicit unless it
/// is the start.
pub fn determinize(nfa: &Arc<Nfa>, budget: &Budget) -> Result<(Dfa, Subsets), Limit> {
    let mut subsets = Subsets::new(nfa.clone());
    let (mut dfa, mut row, mut batch) = (Dfa::new(nfa.classes.clone()), Vec::new(), Vec::new());
    subsets.intern(&nfa.starts);
    while dfa.len() < subsets.len() {
        budget.tick(subsets.expand_next(&mut dfa, &mut row, &mut batch))?;
        budget.check_size(subsets.len(), subsets.heap_bytes() + dfa.heap_bytes())?;
    }
    dfa.in_search_order = true;
    Ok((dfa, subsets))
}

/// Remembers the rows of a DFA that is worked out as it is walked.
#[derive(Debug, Default)]
pub struct RowCache {
    /// Where each known row lies in `moves`.
    places: Vec<Option<(u32, u32)>>,
    moves: Vec<Move>,
}

impl RowCache {
    /// The row of `state`, which `fill` appends the first time it is wanted.
    #[inline]
    pub fn row(&mut self, state: StateId, fill: impl FnOnce(&mut Vec<Move>)) -> &[Move] {
        if self.places.len() <= state.index() {
            self.places.resize(state.index() + 1, None);
        }
        let (from, to) = match self.places[state] {
            Some(place) => place,
            None => {
                let from = self.moves.len() as u32;
                fill(&mut self.moves);
                *self.places[state].insert((from, self.moves.len() as u32))
            }
        };
        &self.moves[from as usize..to as usize]
    }

    pub fn heap_bytes(&self) -> usize {
        bytes_of(&self.places) + bytes_of(&self.moves)
    }
}
