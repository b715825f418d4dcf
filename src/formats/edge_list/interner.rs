//! String interning: numbers texts in the order in which they first come.

use super::scan;
use crate::automata::{SliceInterner, weighted};

#[derive(Default)]
pub struct TextInterner(SliceInterner<u8>);

impl TextInterner {
    pub fn intern(&mut self, text: &str) -> u32 {
        self.0.intern(text.as_bytes()).index() as u32
    }

    pub fn text(&self, id: u32) -> &str {
        str::from_utf8(self.0.keys().row(id as usize)).expect("only text is interned")
    }

    pub fn len(&self) -> usize {
        self.0.keys().len()
    }

    pub fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

/// A label's symbol, its set and its class.
const BYTES_PER_MEANING: usize = 128;

/// The cache holds any usual alphabet, and fits in the processor's own.
const CACHE_BITS: u32 = 10;

/// The distinct labels of a file. What they mean is worked out at the end, once for each.
pub struct LabelTable {
    texts: TextInterner,
    first_lines: Vec<usize>,
    /// Recent short labels, packed, with their ids.
    cache: Box<[(u64, u32); 1 << CACHE_BITS]>,
}

impl Default for LabelTable {
    fn default() -> LabelTable {
        let cache = Box::new([(0, 0); 1 << CACHE_BITS]);
        LabelTable { texts: TextInterner::default(), first_lines: Vec::new(), cache }
    }
}

#[inline]
fn cache_slot(packed: u64) -> usize {
    (packed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - CACHE_BITS)) as usize
}

impl LabelTable {
    pub fn intern(&mut self, text: &str, line: usize) -> u32 {
        let id = self.texts.intern(text);
        self.first_lines.resize(self.texts.len(), line);
        id
    }

    /// Lets [`LabelTable::recall`] know that `text`, as it stands in the file, is label `id`.
    pub fn remember(&mut self, text: &str, id: u32) {
        if let Some(packed) = scan::packed(text) {
            self.cache[cache_slot(packed)] = (packed, id);
        }
    }

    #[inline]
    pub fn recall(&self, packed: u64) -> Option<u32> {
        let (known, id) = self.cache[cache_slot(packed)];
        (known == packed).then_some(id)
    }

    /// Each label's text and the line where it first stands, in the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = (&str, usize)> {
        (0..).zip(&self.first_lines).map(|(id, &line)| (self.texts.text(id), line))
    }

    /// Counts what working out their meanings will take, too.
    pub fn heap_bytes(&self) -> usize {
        weighted([(self.texts.heap_bytes(), 2), (self.texts.len(), BYTES_PER_MEANING)])
    }
}
