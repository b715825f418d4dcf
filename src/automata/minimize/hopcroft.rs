//! Hopcroft's partition refinement, for automata with missing edges.

use crate::automata::containers::interner::KeyInterner;
use crate::automata::{Budget, DEAD, Dfa, Limit, Move, Rows, StateId};

/// The home of a dead state.
const NO_BLOCK: u32 = u32::MAX;

/// `states[from..to]`, of which those before `unmarked` are marked.
#[derive(Clone, Copy)]
struct BlockSpan {
    from: u32,
    unmarked: u32,
    to: u32,
}

struct Partition {
    states: Vec<StateId>,
    /// The block of each state, and its place in `states`.
    homes: Vec<(u32, u32)>,
    blocks: Vec<BlockSpan>,
    touched: Vec<u32>,
}

impl Partition {
    fn new(count: usize, key: impl Fn(StateId) -> Option<(StateId, u32)>) -> Partition {
        let mut keys = KeyInterner::default();
        let mut homes = vec![(NO_BLOCK, 0); count];
        for (state, home) in StateId::enumerate(&mut homes) {
            if let Some((guess, colour)) = key(state) {
                home.0 =
                    keys.intern((guess.index() as u64) << 32 | u64::from(colour)).index() as u32;
            }
        }
        let groups = Rows::gather(keys.keys().len(), |rows| {
            for (state, home) in StateId::enumerate(&homes).filter(|(_, home)| home.0 != NO_BLOCK) {
                rows.add(home.0 as usize, state);
            }
        });
        let mut to = 0;
        let block = |group| {
            let from = to;
            to += groups.row(group).len() as u32;
            BlockSpan { from, unmarked: from, to }
        };
        let blocks = (0..groups.len()).map(block).collect();
        (0..).zip(groups.items()).for_each(|(place, &state)| homes[state].1 = place);
        Partition { states: groups.items().to_vec(), homes, blocks, touched: Vec::new() }
    }

    /// A state is marked at most once between splits, since it has one edge for a class.
    fn mark(&mut self, state: StateId) {
        let (id, place) = self.homes[state];
        let block = &mut self.blocks[id as usize];
        if block.to - block.from == 1 {
            return;
        }
        if block.unmarked == block.from {
            self.touched.push(id);
        }
        let displaced = self.states[block.unmarked as usize];
        self.states.swap(place as usize, block.unmarked as usize);
        self.homes[displaced].1 = place;
        self.homes[state].1 = block.unmarked;
        block.unmarked += 1;
    }

    /// Parts the marked states from the rest. The smaller half becomes the new block, so a state
    /// joins a new block at most log n times.
    fn split(&mut self) {
        for id in self.touched.drain(..) {
            let BlockSpan { from, unmarked, to } = self.blocks[id as usize];
            let marked = (from, unmarked);
            let rest = (unmarked, to);
            let (new, old) =
                if unmarked - from <= to - unmarked { (marked, rest) } else { (rest, marked) };
            self.blocks[id as usize] = BlockSpan { from: old.0, unmarked: old.0, to: old.1 };
            if new.0 < new.1 {
                for &state in &self.states[new.0 as usize..new.1 as usize] {
                    self.homes[state].0 = self.blocks.len() as u32;
                }
                self.blocks.push(BlockSpan { from: new.0, unmarked: new.0, to: new.1 });
            }
        }
    }
}

/// The leaders of the coarsest congruence that keeps different keys apart. `sources` has the edges
/// into each state. States with no key are dead, and must lead only to dead states.
pub fn refine(
    dfa: &Dfa,
    sources: &Rows<Move>,
    key: impl Fn(StateId) -> Option<(StateId, u32)>,
    budget: &Budget,
) -> Result<Vec<StateId>, Limit> {
    let mut partition = Partition::new(dfa.len(), key);
    let mut by_class = vec![Vec::new(); dfa.classes.len()];
    let mut classes_met = Vec::new();
    // Every block splits others once, when it is made. Taking the newest first keeps the work
    // local.
    let mut pending: Vec<usize> = (0..partition.blocks.len()).collect();
    while let Some(splitter) = pending.pop() {
        let BlockSpan { from, to, .. } = partition.blocks[splitter];
        for edge in
            partition.states[from as usize..to as usize].iter().flat_map(|&s| sources.row(s))
        {
            if by_class[edge.class].is_empty() {
                classes_met.push(edge.class);
            }
            by_class[edge.class].push(edge.target);
        }
        let known = partition.blocks.len();
        for class in classes_met.drain(..) {
            budget.tick(4 * by_class[class].len())?;
            by_class[class].drain(..).for_each(|state| partition.mark(state));
            partition.split();
        }
        pending.extend(known..partition.blocks.len());
    }
    let mut firsts = vec![DEAD; partition.blocks.len()];
    let leader = |(state, home): (StateId, &(u32, u32))| {
        firsts.get_mut(home.0 as usize).map_or(DEAD, |first| {
            *first = state.min(*first);
            *first
        })
    };
    Ok(StateId::enumerate(&partition.homes).map(leader).collect())
}
