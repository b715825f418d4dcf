//! Interning of pairs of states: by hashing at first, and in a plain grid once that is cheaper.

use super::interner::{KeyInterner, pack, unpack};
use crate::automata::{StateId, bytes_of};

/// A plain grid replaces hashing once it has no more than this many cells for each pair met, as
/// clearing it then costs less than the hashing so far.
const CELLS_PER_PAIR: usize = 128;

/// The most possible pairs for which a grid is used.
const GRID_CELLS: usize = 1 << 22;

/// Numbers pairs of states, either of which may be [`DEAD`].
pub struct Pairs {
    /// One more than the number of each pair seen; empty when hashing is used instead.
    grid: Vec<u32>,
    width: usize,
    /// The size of the grid, or `usize::MAX` if it would be too large.
    cells: usize,
    /// The pairs in order, when the grid numbers them.
    listed: Vec<u64>,
    hashed: KeyInterner,
}

impl Pairs {
    pub fn new(left: usize, right: usize) -> Pairs {
        let cells = (left + 1).checked_mul(right + 1).filter(|&cells| cells <= GRID_CELLS);
        Pairs {
            grid: Vec::new(),
            cells: cells.unwrap_or(usize::MAX),
            width: right + 1,
            listed: Vec::new(),
            hashed: KeyInterner::default(),
        }
    }

    #[inline(never)]
    fn intern_by_hash(&mut self, left: StateId, right: StateId) -> StateId {
        let id = self.hashed.intern(pack(left, right));
        if self.cells / CELLS_PER_PAIR <= id.index() && self.cells <= GRID_CELLS {
            self.grid = vec![0; self.cells];
            for (left, right) in
                std::mem::take(&mut self.hashed).into_keys().into_iter().map(unpack)
            {
                self.intern(left, right);
            }
        }
        id
    }

    #[inline(always)]
    pub fn intern(&mut self, left: StateId, right: StateId) -> StateId {
        if self.grid.is_empty() {
            return self.intern_by_hash(left, right);
        }
        // The dead state has line 0.
        let line = |state: StateId| (state.index() as u32).wrapping_add(1) as usize;
        let place = line(left) * self.width + line(right);
        let number = &mut self.grid[place];
        if *number == 0 {
            self.listed.push(pack(left, right));
            *number = self.listed.len() as u32;
        }
        StateId::new(*number as usize - 1)
    }

    #[inline]
    pub fn keys(&self) -> &[u64] {
        if self.grid.is_empty() { self.hashed.keys() } else { &self.listed }
    }

    pub fn into_keys(self) -> Vec<u64> {
        if self.grid.is_empty() { self.hashed.into_keys() } else { self.listed }
    }

    /// Brings into the cache what interning these pairs will need.
    #[inline]
    pub fn prefetch(&self, pairs: &[(StateId, StateId)]) {
        if self.grid.is_empty() {
            self.hashed.prefetch(pairs.iter().map(|&(left, right)| pack(left, right)));
        }
    }

    #[inline]
    pub fn get(&self, id: usize) -> Option<(StateId, StateId)> {
        self.keys().get(id).copied().map(unpack)
    }

    #[inline]
    pub fn heap_bytes(&self) -> usize {
        bytes_of(&self.grid) + bytes_of(&self.listed) + self.hashed.heap_bytes()
    }
}
