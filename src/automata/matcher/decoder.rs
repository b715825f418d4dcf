//! A small automaton that reads UTF-8 a byte at a time and gives the class of each character.

use crate::automata::{ClassId, Classes, Symbol};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A place inside a character.
pub type Partial = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decoded {
    Class(ClassId),
    /// A character outside the alphabet, or bytes that are no character.
    Foreign,
    Unfinished(Partial),
}

pub struct ClassDecoder {
    first_bytes: Vec<Decoded>,
    /// For each place, what each of the 64 continuation bytes gives.
    partials: IndexSet<[Decoded; 64], FxBuildHasher>,
}

/// The code points that one length of encoding may spell, and where their class can change.
struct Encoding<'a> {
    classes: &'a Classes,
    cuts: &'a [u32],
    least: u32,
}

/// Where the length of an encoding changes, and where the surrogates and the characters end.
const CUTS_OF_UTF8: [u32; 6] = [0x80, 0x800, 0xD800, 0xE000, 0x1_0000, 0x11_0000];

impl ClassDecoder {
    pub fn new(classes: &Classes) -> ClassDecoder {
        let ranges = classes.sets().iter().flat_map(|set| set.ranges());
        let mut cuts: Vec<_> =
            ranges.flat_map(|(first, last)| [first as u32, last as u32 + 1]).collect();
        cuts.extend(CUTS_OF_UTF8);
        cuts.sort_unstable();
        let mut decoder = ClassDecoder { first_bytes: Vec::new(), partials: IndexSet::default() };
        for byte in 0..=u8::MAX {
            let (following, least) = match byte.leading_ones() {
                0 => (0, 0),
                2 => (1, 0x80),
                3 => (2, 0x800),
                4 => (3, 0x1_0000),
                _ => (0, u32::MAX),
            };
            let bits = u32::from(byte) & 0x7F >> byte.leading_ones();
            let encoding = Encoding { classes, cuts: &cuts, least };
            let decoded = decoder.block(bits << (6 * following), following, &encoding);
            decoder.first_bytes.push(decoded);
        }
        decoder
    }

    /// What is known with `following` bytes to come, when the least they can spell is `first`.
    fn block(&mut self, first: u32, following: u32, encoding: &Encoding) -> Decoded {
        if following == 0 {
            let c = char::from_u32(first).filter(|_| first >= encoding.least);
            let class = c.and_then(|c| encoding.classes.class_of(&Symbol::Char(c)));
            return class.map_or(Decoded::Foreign, Decoded::Class);
        }
        let stride = 1 << (6 * (following - 1));
        let next_cut = encoding.cuts.get(encoding.cuts.partition_point(|&cut| cut <= first));
        let row = if next_cut.is_some_and(|&cut| cut < first + 64 * stride) {
            std::array::from_fn(|i| self.block(first + i as u32 * stride, following - 1, encoding))
        } else {
            [self.block(first, following - 1, encoding); 64]
        };
        if row == [Decoded::Foreign; 64] {
            Decoded::Foreign
        } else {
            Decoded::Unfinished(self.partials.insert_full(row).0 as Partial)
        }
    }

    pub fn begin(&self, byte: u8) -> Decoded {
        self.first_bytes[usize::from(byte)]
    }

    /// `None` if `byte` cannot be inside a character.
    pub fn resume(&self, partial: Partial, byte: u8) -> Option<Decoded> {
        (byte >> 6 == 0b10).then(|| self.partials[partial as usize][usize::from(byte & 0x3F)])
    }

    /// A number for each byte, from 0, shared by bytes that always act alike.
    pub fn columns(&self) -> [u8; 256] {
        let mut behaviours = IndexSet::<_, FxBuildHasher>::default();
        std::array::from_fn(|byte| {
            let byte = byte as u8;
            let places = 0..self.partials.len() as Partial;
            let inside: Vec<_> = places.filter_map(|partial| self.resume(partial, byte)).collect();
            let line_end = matches!(byte, b'\n' | b'\r').then_some(byte);
            behaviours.insert_full((self.begin(byte), inside, line_end)).0 as u8
        })
    }
}
