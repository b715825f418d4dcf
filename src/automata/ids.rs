//! Ids of states and of classes of symbols: 32-bit numbers that index vectors and slices directly.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Index, IndexMut};

/// A run of ids, in order.
pub trait Ids<T>: DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone {}
impl<T, I: DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone> Ids<T> for I {}

macro_rules! index_by {
    ($name:ident, $list:ty) => {
        impl<T> Index<$name> for $list {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            /// The budget keeps every table small enough for `index` to fit.
            #[inline]
            pub const fn new(index: usize) -> $name {
                debug_assert!(index <= u32::MAX as usize);
                $name(index as u32)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` ids, in order.
            #[inline]
            pub fn range(count: usize) -> impl Ids<$name> {
                (0..count).map($name::new)
            }

            /// Like `enumerate`, with ids for numbers.
            #[inline]
            pub fn enumerate<I: IntoIterator>(items: I) -> impl Iterator<Item = ($name, I::Item)> {
                items.into_iter().enumerate().map(|(index, item)| ($name::new(index), item))
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(id: $name) -> usize {
                id.index()
            }
        }

        impl Hash for $name {
            #[inline]
            fn hash<H: Hasher>(&self, hasher: &mut H) {
                hasher.write_u32(self.0);
            }

            /// Two at a time, since hashing sets of states is much of a subset construction.
            #[inline]
            fn hash_slice<H: Hasher>(ids: &[$name], hasher: &mut H) {
                let (pairs, odd) = ids.as_chunks::<2>();
                for [low, high] in pairs {
                    hasher.write_u64(u64::from(high.0) << 32 | u64::from(low.0));
                }
                odd.iter().for_each(|id| id.hash(hasher));
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                fmt::Debug::fmt(&self.0, out)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                fmt::Display::fmt(&self.0, out)
            }
        }

        index_by!($name, [T]);
        index_by!($name, Vec<T>);
    };
}

id! {
    /// A state's place in its automaton.
    StateId
}

id! {
    /// A class's place among the classes of an alphabet.
    ClassId
}

/// The implicit state that rejects everything. It is greater than every other, and indexes nothing.
pub const DEAD: StateId = StateId(u32::MAX);

impl StateId {
    pub const ZERO: StateId = StateId(0);

    /// The number of this state once `count` others have been put before it.
    #[inline]
    pub const fn shifted(self, count: usize) -> StateId {
        StateId::new(self.index() + count)
    }
}
