//! Interning: numbers for keys, in order of first sight, with no allocation for each key.

use super::prefetch::prefetch;
use crate::automata::{Rows, StateId, bytes_of};
use std::hash::{BuildHasher, Hash};

/// Spreads the bits of `value`, keeping 0 at 0 and never mapping two values to one.
#[inline]
pub fn scramble(value: u64) -> u64 {
    let value = (value ^ (value >> 32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (value ^ (value >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

/// Open addressing over ids. A slot keeps the top half of the hash beside the id, so neither a miss
/// nor growth has to fetch a key.
#[derive(Clone, Debug)]
struct Slots {
    slots: Vec<u64>,
    shift: u32,
}

impl Default for Slots {
    fn default() -> Slots {
        Slots { slots: vec![0; 16], shift: 60 }
    }
}

impl Slots {
    /// The id that `is_key` recognises, or else `fresh`, which is recorded.
    #[inline]
    fn find_or_add(
        &mut self,
        hash: u64,
        fresh: usize,
        is_key: impl Fn(StateId) -> bool,
    ) -> StateId {
        if fresh * 8 >= self.slots.len() * 5 {
            self.grow();
        }
        let mask = self.slots.len() - 1;
        let mut place = (hash >> self.shift) as usize;
        loop {
            let slot = self.slots[place];
            if slot == 0 {
                self.slots[place] = (hash & !0xFFFF_FFFF) | (fresh as u64 + 1);
                return StateId::new(fresh);
            }
            let id = StateId::new((slot as u32 - 1) as usize);
            if slot >> 32 == hash >> 32 && is_key(id) {
                return id;
            }
            place = (place + 1) & mask;
        }
    }

    #[cold]
    fn grow(&mut self) {
        let mut slots = vec![0; self.slots.len() * 2];
        let mask = slots.len() - 1;
        self.shift -= 1;
        for &slot in self.slots.iter().filter(|&&slot| slot != 0) {
            let mut place = (slot >> self.shift) as usize;
            while slots[place] != 0 {
                place = (place + 1) & mask;
            }
            slots[place] = slot;
        }
        self.slots = slots;
    }

    /// With room for the next growth, when both tables exist.
    fn heap_bytes(&self) -> usize {
        2 * bytes_of(&self.slots)
    }
}

/// For keys that fit a machine word.
#[derive(Clone, Debug, Default)]
pub struct KeyInterner {
    slots: Slots,
    keys: Vec<u64>,
}

impl KeyInterner {
    #[inline(always)]
    pub fn intern(&mut self, key: u64) -> StateId {
        let keys = &self.keys;
        let id = self.slots.find_or_add(scramble(key), keys.len(), |id| keys[id] == key);
        if id.index() == self.keys.len() {
            self.keys.push(key);
        }
        id
    }

    pub fn into_keys(self) -> Vec<u64> {
        self.keys
    }

    /// The keys, in the order of their ids.
    #[inline]
    pub fn keys(&self) -> &[u64] {
        &self.keys
    }

    /// Brings into the cache what interning these keys will need.
    #[inline]
    pub fn prefetch(&self, keys: impl Iterator<Item = u64>) {
        prefetch(keys.map(|key| self.slots.slots[(scramble(key) >> self.slots.shift) as usize]));
    }

    pub fn heap_bytes(&self) -> usize {
        self.slots.heap_bytes() + bytes_of(&self.keys)
    }
}

#[inline]
pub fn pack(left: StateId, right: StateId) -> u64 {
    (left.index() as u64) << 32 | right.index() as u64
}

#[inline]
pub fn unpack(key: u64) -> (StateId, StateId) {
    (StateId::new((key >> 32) as usize), StateId::new(key as u32 as usize))
}

#[derive(Clone, Debug)]
pub struct SliceInterner<T> {
    slots: Slots,
    keys: Rows<T>,
}

impl<T> Default for SliceInterner<T> {
    fn default() -> Self {
        SliceInterner { slots: Slots::default(), keys: Rows::default() }
    }
}

impl<T: Copy + Default + Eq + Hash> SliceInterner<T> {
    #[inline]
    pub fn intern(&mut self, key: &[T]) -> StateId {
        let keys = &self.keys;
        let hash = scramble(rustc_hash::FxBuildHasher.hash_one(key));
        let id = self.slots.find_or_add(hash, keys.len(), |id| are_equal(keys.row(id), key));
        if id.index() == self.keys.len() {
            self.keys.push(key.iter().copied());
        }
        id
    }

    /// The keys, in the order of their ids.
    #[inline]
    pub fn keys(&self) -> &Rows<T> {
        &self.keys
    }

    pub fn heap_bytes(&self) -> usize {
        self.slots.heap_bytes() + self.keys.heap_bytes()
    }
}

/// Keys with the same hash are nearly always equal, so this has no early exit and is vectorised.
#[inline]
fn are_equal<T: Eq>(left: &[T], right: &[T]) -> bool {
    left.len() == right.len() && left.iter().zip(right).fold(true, |all, (a, b)| all & (a == b))
}
