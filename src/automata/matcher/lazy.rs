//! A lazy DFA over bytes, line ends included: its table is filled as it is used and emptied when
//! full.

use super::decoder::{ClassDecoder, Decoded};
use super::mode::MatchMode;
use super::threads::Threads;
use crate::automata::containers::interner::SliceInterner;
use crate::automata::{Classes, bytes_of};

/// Where a state's row begins in the table, which saves a multiplication for each byte.
pub type Row = u32;

/// Stands for what is not yet worked out. It leads only to itself, so a loop can run on blindly
/// and look afterwards.
pub const UNKNOWN: Row = 0;

/// The first word of a state's key. The threads follow.
mod flag {
    /// A `\n` now would end a line that matches.
    pub const MATCHES: u32 = 1;
    /// The line before this one matched, and nothing has been read since.
    pub const AFTER_MATCH: u32 = 2;
    /// The line matched before the `\r` just read. This tells such a state from `Won`.
    pub const AFTER_RETURN: u32 = 4;
    /// The bits from here up are one more than the place inside a character, or 0.
    pub const PARTIAL_SHIFT: u32 = 3;
}

/// The states that are always there, in the order of their rows.
#[derive(Clone, Copy)]
pub enum Fixed {
    /// Nothing on the rest of the line can make it match.
    Lost = 1,
    /// Nothing on the rest of the line can undo its match.
    Won,
    /// Like `Start`, just after the end of a line that matched.
    AfterMatch,
    Start,
}

pub struct LazyDfa {
    decoder: ClassDecoder,
    threads: Threads,
    mode: MatchMode,
    pub columns: [u8; 256],
    width: u32,
    pub table: Vec<Row>,
    keys: SliceInterner<u32>,
    capacity: usize,
    key: Vec<u32>,
    /// How many steps have had to be worked out.
    pub misses: usize,
}

impl LazyDfa {
    /// `capacity` is in bytes.
    pub fn new(threads: Threads, classes: &Classes, mode: MatchMode, capacity: usize) -> LazyDfa {
        let decoder = ClassDecoder::new(classes);
        let columns = decoder.columns();
        let width = columns.into_iter().max().map_or(0, u32::from) + 1;
        let (table, keys, key, misses) = Default::default();
        let mut dfa =
            LazyDfa { decoder, threads, mode, columns, width, table, keys, capacity, key, misses };
        dfa.forget_all_but(&mut []);
        dfa
    }

    #[inline]
    pub fn fixed(&self, state: Fixed) -> Row {
        state as u32 * self.width
    }

    /// Whether the rest of the line no longer matters.
    #[inline]
    pub fn is_decided(&self, row: Row) -> bool {
        row <= self.fixed(Fixed::Won)
    }

    fn key_of(&self, row: Row) -> &[u32] {
        self.keys.keys().row((row / self.width) as usize)
    }

    fn row_for(&mut self, key: &[u32]) -> Row {
        let row = self.keys.intern(key).index() as Row * self.width;
        self.table.resize(self.keys.keys().len() * self.width as usize, UNKNOWN);
        row
    }

    fn forget_all_but(&mut self, held: &mut [Row]) {
        let kept: Vec<_> = held.iter().map(|&row| self.key_of(row).to_vec()).collect();
        self.table = Vec::new();
        self.keys = SliceInterner::default();
        let at_start = u32::from(self.threads.any_accepts(self.threads.fresh()));
        let start = |flags: u32| [&[flags | at_start], self.threads.fresh()].concat();
        for key in [vec![], vec![0], vec![flag::MATCHES], start(flag::AFTER_MATCH), start(0)] {
            self.row_for(&key);
        }
        for (row, key) in held.iter_mut().zip(kept) {
            *row = self.row_for(&key);
        }
    }

    /// The row after `row`, which is the present value of `held[lane]`. If the table has to be
    /// emptied, the other rows in `held` are renumbered.
    #[inline]
    pub fn advance(&mut self, row: Row, held: &mut [Row], lane: usize, byte: u8) -> Row {
        match self.known_after(row, byte) {
            UNKNOWN => {
                held[lane] = row;
                self.work_out(held, lane, byte)
            }
            next => next,
        }
    }

    /// [`UNKNOWN`] if this step has not been taken since the table was last emptied.
    #[inline]
    pub fn known_after(&self, row: Row, byte: u8) -> Row {
        self.table[self.cell(row, byte)]
    }

    #[inline]
    fn cell(&self, row: Row, byte: u8) -> usize {
        row as usize + usize::from(self.columns[usize::from(byte)])
    }

    #[cold]
    fn work_out(&mut self, held: &mut [Row], lane: usize, byte: u8) -> Row {
        self.misses = self.misses.saturating_add(1);
        if bytes_of(&self.table) + self.keys.heap_bytes() > self.capacity {
            self.forget_all_but(held);
        }
        let cell = self.cell(held[lane], byte);
        let next = self.successor(held[lane], byte);
        self.table[cell] = next;
        next
    }

    fn successor(&mut self, row: Row, byte: u8) -> Row {
        let flags = self.key_of(row)[0];
        if byte == b'\n' {
            let matches = flags & flag::MATCHES != 0;
            return self.fixed(if matches { Fixed::AfterMatch } else { Fixed::Start });
        }
        let matched =
            (byte == b'\r' || self.mode == MatchMode::Search) && self.matches_at_end_of_input(row);
        if self.mode == MatchMode::Search && matched {
            return self.fixed(Fixed::Won);
        }
        let mut key = std::mem::take(&mut self.key);
        let mut threads = &self.keys.keys().row((row / self.width) as usize)[1..];
        let partial = (flags >> flag::PARTIAL_SHIFT).checked_sub(1);
        let resumed = partial.and_then(|partial| self.decoder.resume(partial, byte));
        if partial.is_some() && resumed.is_none() {
            // A character broke off, which ends every thread as a foreign symbol would.
            threads = if self.mode == MatchMode::Search { self.threads.fresh() } else { &[] };
        }
        let threads = threads.to_vec();
        key.clear();
        key.push(0);
        match resumed.unwrap_or(self.decoder.begin(byte)) {
            Decoded::Class(class) => self.threads.step(&threads, Some(class), &mut key),
            Decoded::Foreign => self.threads.step(&threads, None, &mut key),
            Decoded::Unfinished(_) if threads.is_empty() => {}
            Decoded::Unfinished(partial) => {
                key[0] = (partial + 1) << flag::PARTIAL_SHIFT;
                key.extend(threads);
            }
        }
        key[0] |= match byte {
            b'\r' if matched => flag::AFTER_RETURN | flag::MATCHES,
            b'\r' => 0,
            _ => u32::from(self.accepts(&key)),
        };
        let next = self.row_for(&key);
        self.key = key;
        next
    }

    fn accepts(&self, key: &[u32]) -> bool {
        key[0] >> flag::PARTIAL_SHIFT == 0 && self.threads.any_accepts(&key[1..])
    }

    /// Whether the line read so far matches as it is, with a last `\r` part of its word.
    pub fn matches_at_end_of_input(&self, row: Row) -> bool {
        row == self.fixed(Fixed::Won) || self.accepts(self.key_of(row))
    }
}
