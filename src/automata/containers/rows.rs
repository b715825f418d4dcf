//! Compressed sparse rows: a list for each state, all in one array.

use crate::automata::bytes_of;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rows<T> {
    /// Row `i` is `items[offsets[i]..offsets[i + 1]]`.
    offsets: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Rows<T> {
        Rows { offsets: vec![0], items: Vec::new() }
    }
}

impl<T: Copy + Default> Rows<T> {
    /// Groups items by row, keeping their order. `each` runs twice and must give the same both
    /// times.
    pub fn gather(rows: usize, each: impl Fn(&mut Gather<T>)) -> Rows<T> {
        let mut gather = Gather { cursors: vec![0; rows + 2], items: None };
        each(&mut gather);
        for row in 2..rows + 2 {
            gather.cursors[row] += gather.cursors[row - 1];
        }
        gather.items = Some(vec![T::default(); gather.cursors[rows + 1] as usize]);
        each(&mut gather);
        gather.cursors.pop();
        Rows { offsets: gather.cursors, items: gather.items.expect("the second pass has items") }
    }

    /// Sorts each row and drops its repeats.
    pub fn tidied(mut self) -> Rows<T>
    where
        T: Ord,
    {
        let mut from = 0;
        let mut kept = 0;
        for end in &mut self.offsets[1..] {
            let to = *end as usize;
            let row_start = kept;
            self.items[from..to].sort_unstable();
            for index in from..to {
                if kept == row_start || self.items[kept - 1] != self.items[index] {
                    self.items[kept] = self.items[index];
                    kept += 1;
                }
            }
            from = to;
            *end = kept as u32;
        }
        self.items.truncate(kept);
        self
    }

    /// Adds a row.
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.offsets.push(self.items.len() as u32);
    }
}

impl<T> Rows<T> {
    #[inline]
    pub fn row(&self, row: impl Into<usize>) -> &[T] {
        let row = row.into();
        &self.items[self.offsets[row] as usize..self.offsets[row + 1] as usize]
    }

    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    /// All rows, end to end.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn heap_bytes(&self) -> usize {
        bytes_of(&self.offsets) + bytes_of(&self.items)
    }
}

/// The two passes of [`Rows::gather`]: the first counts, the second places.
pub struct Gather<T> {
    cursors: Vec<u32>,
    items: Option<Vec<T>>,
}

impl<T> Gather<T> {
    #[inline]
    pub fn add(&mut self, row: impl Into<usize>, item: T) {
        let row = row.into();
        match &mut self.items {
            None => self.cursors[row + 2] += 1,
            Some(items) => {
                let cursor = &mut self.cursors[row + 1];
                items[*cursor as usize] = item;
                *cursor += 1;
            }
        }
    }
}
