//! Sets as sorted vectors.

/// Sorts `items` and drops the repeats.
#[inline]
pub fn sort_as_set<T: Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    items.dedup();
}

pub fn sorted_set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut set = Vec::from_iter(items);
    sort_as_set(&mut set);
    set
}
