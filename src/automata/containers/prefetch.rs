//! Prefetching hides the wait for memory in breadth-first searches. Their next few steps are known
//! from the queue, and loads that depend on nothing overlap, where the search would wait for each.

use std::ops::{BitOr, Range};

/// Steps of a search whose loads are begun together.
pub const BATCH: usize = 64;

/// Brings the values into the cache.
#[inline]
pub fn prefetch<T: BitOr<Output = T> + Default>(values: impl Iterator<Item = T>) {
    std::hint::black_box(values.fold(T::default(), T::bitor));
}

/// The places in a queue of `length` to prefetch before the step `next`, when a full batch begins
/// there.
#[inline]
pub fn batch_at(next: usize, length: usize) -> Option<Range<usize>> {
    (next.is_multiple_of(BATCH) && next + BATCH <= length).then(|| next..next + BATCH)
}
