//! Sets of symbols in which a range costs the same whatever its width.

use crate::automata::Symbol;
use std::sync::Arc;

/// A character's place among all characters. Skipping the surrogates makes ranges contiguous.
pub(super) type Rank = u32;

const SURROGATES: u32 = 0x800;
const FIRST_SURROGATE: u32 = 0xD800;

pub(super) fn rank(c: char) -> Rank {
    if (c as u32) < FIRST_SURROGATE { c as u32 } else { c as u32 - SURROGATES }
}

fn unrank(rank: Rank) -> char {
    let code = if rank < FIRST_SURROGATE { rank } else { rank + SURROGATES };
    char::from_u32(code).unwrap_or(char::MAX)
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SymbolSet {
    /// Half-open, sorted, and never touching, so equal sets have equal fields.
    pub(super) spans: Vec<(Rank, Rank)>,
    pub(super) names: Vec<Arc<str>>,
}

impl SymbolSet {
    pub fn single(symbol: Symbol) -> SymbolSet {
        match symbol {
            Symbol::Char(c) => SymbolSet::range(c, c),
            Symbol::Name(name) => SymbolSet { spans: Vec::new(), names: vec![name] },
        }
    }

    /// Both ends are included; empty when `last < first`.
    pub fn range(first: char, last: char) -> SymbolSet {
        let spans = if first <= last { vec![(rank(first), rank(last) + 1)] } else { Vec::new() };
        SymbolSet { spans, names: Vec::new() }
    }

    pub fn ascii() -> SymbolSet {
        SymbolSet::range('\0', '\x7f')
    }

    pub fn unicode() -> SymbolSet {
        SymbolSet::range('\0', char::MAX)
    }

    pub(super) fn tidied(mut spans: Vec<(Rank, Rank)>, mut names: Vec<Arc<str>>) -> SymbolSet {
        spans.sort();
        spans.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        spans.shrink_to_fit();
        names.sort();
        names.dedup();
        SymbolSet { spans, names }
    }

    pub fn union_of<'a>(sets: impl IntoIterator<Item = &'a SymbolSet>) -> SymbolSet {
        let mut spans = Vec::new();
        let mut names = Vec::new();
        for set in sets {
            spans.extend_from_slice(&set.spans);
            names.extend_from_slice(&set.names);
        }
        SymbolSet::tidied(spans, names)
    }

    pub fn union(&self, other: &SymbolSet) -> SymbolSet {
        SymbolSet::union_of([self, other])
    }

    pub fn difference(&self, other: &SymbolSet) -> SymbolSet {
        let mut spans = Vec::new();
        for &(mut from, to) in &self.spans {
            let first_cut = other.spans.partition_point(|cut| cut.1 <= from);
            for cut in other.spans[first_cut..].iter().take_while(|cut| cut.0 < to) {
                if from < cut.0 {
                    spans.push((from, cut.0));
                }
                from = cut.1;
            }
            if from < to {
                spans.push((from, to));
            }
        }
        let kept = |name: &&Arc<str>| other.names.binary_search(name).is_err();
        SymbolSet { spans, names: self.names.iter().filter(kept).cloned().collect() }
    }

    pub fn intersection(&self, other: &SymbolSet) -> SymbolSet {
        self.difference(&self.difference(other))
    }

    pub fn is_subset(&self, other: &SymbolSet) -> bool {
        self.difference(other).is_empty()
    }

    pub fn contains(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Char(c) => {
                let place = self.spans.partition_point(|span| span.1 <= rank(*c));
                self.spans.get(place).is_some_and(|span| span.0 <= rank(*c))
            }
            Symbol::Name(name) => self.names.binary_search(name).is_ok(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty() && self.names.is_empty()
    }

    pub fn len(&self) -> usize {
        self.spans.iter().map(|(from, to)| (to - from) as usize).sum::<usize>() + self.names.len()
    }

    pub fn first(&self) -> Option<Symbol> {
        self.iter().next()
    }

    /// The symbol of a set that has exactly one.
    pub fn only(&self) -> Option<Symbol> {
        self.first().filter(|_| self.len() == 1)
    }

    /// Every symbol, in order.
    pub fn iter(&self) -> impl Iterator<Item = Symbol> + '_ {
        let ranks = self.spans.iter().flat_map(|&(from, to)| from..to);
        let mut chars = ranks.map(|rank| Symbol::Char(unrank(rank))).peekable();
        let mut names = self.names.iter().cloned().map(Symbol::Name).peekable();
        std::iter::from_fn(move || match (chars.peek(), names.peek()) {
            (Some(c), Some(name)) if name < c => names.next(),
            (Some(_), _) => chars.next(),
            (None, _) => names.next(),
        })
    }

    /// The first symbol that comes after `symbol`.
    pub fn after(&self, symbol: &Symbol) -> Option<Symbol> {
        let text = symbol.to_string();
        let least = text.chars().next().map_or(0, |c| rank(c) + 1);
        let span = self.spans.get(self.spans.partition_point(|span| span.1 <= least));
        let next_char = span.map(|span| Symbol::Char(unrank(span.0.max(least))));
        let next_name = self.names.get(self.names.partition_point(|name| **name <= *text));
        next_char.into_iter().chain(next_name.cloned().map(Symbol::Name)).min()
    }

    /// The symbol at `index`, counting characters first and then names.
    pub fn get(&self, mut index: usize) -> Option<Symbol> {
        for &(from, to) in &self.spans {
            match index.checked_sub((to - from) as usize) {
                Some(rest) => index = rest,
                None => return Some(Symbol::Char(unrank(from + index as Rank))),
            }
        }
        self.names.get(index).cloned().map(Symbol::Name)
    }

    /// The characters, as inclusive ranges in order.
    pub fn ranges(&self) -> impl Iterator<Item = (char, char)> + '_ {
        self.spans.iter().map(|&(from, to)| (unrank(from), unrank(to - 1)))
    }

    /// The symbols that are not single characters, in order.
    pub fn names(&self) -> &[Arc<str>] {
        &self.names
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&self.spans[..]) + size_of_val(&self.names[..])
    }
}

impl FromIterator<Symbol> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> SymbolSet {
        let mut spans = Vec::new();
        let mut names = Vec::new();
        for symbol in symbols {
            match symbol {
                Symbol::Char(c) => spans.push((rank(c), rank(c) + 1)),
                Symbol::Name(name) => names.push(name),
            }
        }
        SymbolSet::tidied(spans, names)
    }
}
