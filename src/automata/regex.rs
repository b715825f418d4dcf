//! Regular expressions as shared trees. They may be very deep: walk them with a stack.

use crate::automata::{Automaton, Symbol, SymbolSet, Word};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Regex(Arc<RegexNode>);

#[derive(Debug)]
struct RegexNode {
    kind: RegexKind,
    size: u64,
}

#[derive(Debug)]
pub enum RegexKind {
    /// Any one symbol of the set; the empty language if it is empty.
    Class(SymbolSet),
    /// Its symbols in a row; ε if it is empty.
    Word(Word),
    /// It has two or more parts.
    Union(Vec<Regex>),
    /// It has two or more parts.
    Concat(Vec<Regex>),
    /// From `min` to `max` times; no `max` means no bound.
    Repeat { inner: Regex, min: u32, max: Option<u32> },
    /// A language that was not given as a regex. Never part of one that is printed or saved.
    Automaton(Automaton),
}

impl Regex {
    fn new(kind: RegexKind) -> Regex {
        let size = match &kind {
            RegexKind::Class(_) => 1,
            RegexKind::Word(word) => word.len().max(1) as u64,
            RegexKind::Union(parts) | RegexKind::Concat(parts) => {
                parts.iter().fold(1u64, |sum, part| sum.saturating_add(part.size()))
            }
            RegexKind::Repeat { inner, min, max } => {
                let copies = max.map_or(u64::from(*min), u64::from).max(1);
                inner.size().saturating_mul(copies).saturating_add(1)
            }
            RegexKind::Automaton(automaton) => automaton.len() as u64 + 1,
        };
        Regex(Arc::new(RegexNode { kind, size }))
    }

    pub fn nothing() -> Regex {
        Regex::class(SymbolSet::default())
    }

    pub fn epsilon() -> Regex {
        Regex::word(Word::new())
    }

    pub fn symbol(symbol: Symbol) -> Regex {
        Regex::class(SymbolSet::single(symbol))
    }

    pub fn class(symbols: SymbolSet) -> Regex {
        Regex::new(RegexKind::Class(symbols))
    }

    pub fn word(word: Word) -> Regex {
        Regex::new(RegexKind::Word(word))
    }

    pub fn automaton(automaton: Automaton) -> Regex {
        Regex::new(RegexKind::Automaton(automaton))
    }

    pub fn union(mut parts: Vec<Regex>) -> Regex {
        match parts.len() {
            0 | 1 => parts.pop().unwrap_or_else(Regex::nothing),
            _ => Regex::new(RegexKind::Union(parts)),
        }
    }

    pub fn concat(mut parts: Vec<Regex>) -> Regex {
        match parts.len() {
            0 | 1 => parts.pop().unwrap_or_else(Regex::epsilon),
            _ => Regex::new(RegexKind::Concat(parts)),
        }
    }

    pub fn repeat(self, min: u32, max: Option<u32>) -> Regex {
        Regex::new(RegexKind::Repeat { inner: self, min, max })
    }

    pub fn star(self) -> Regex {
        self.repeat(0, None)
    }

    pub fn kind(&self) -> &RegexKind {
        &self.0.kind
    }

    /// Its nodes once shared parts and counted repeats are written out.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// The same for all clones of one node, while any of them lives.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    pub fn parts(&self) -> &[Regex] {
        match self.kind() {
            RegexKind::Union(parts) | RegexKind::Concat(parts) => parts,
            RegexKind::Repeat { inner, .. } => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// Each distinct node once, parts before the whole.
    pub fn nodes(&self) -> Vec<&Regex> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut order = Vec::new();
        let mut stack = vec![(self, false)];
        while let Some((regex, parts_done)) = stack.pop() {
            if parts_done {
                order.push(regex);
            } else if seen.insert(regex.identity()) {
                stack.push((regex, true));
                stack.extend(regex.parts().iter().rev().map(|part| (part, false)));
            }
        }
        order
    }

    /// The symbols that it mentions.
    pub fn symbols(&self) -> SymbolSet {
        let sets: Vec<SymbolSet> = (self.nodes().into_iter())
            .map(|node| match node.kind() {
                RegexKind::Class(set) => set.clone(),
                RegexKind::Word(word) => word.iter().cloned().collect(),
                RegexKind::Automaton(automaton) => automaton.classes().alphabet().clone(),
                _ => SymbolSet::default(),
            })
            .collect();
        SymbolSet::union_of(&sets)
    }
}

impl RegexNode {
    fn take_parts(&mut self) -> Vec<Regex> {
        match std::mem::replace(&mut self.kind, RegexKind::Word(Word::new())) {
            RegexKind::Union(parts) | RegexKind::Concat(parts) => parts,
            RegexKind::Repeat { inner, .. } => vec![inner],
            _ => Vec::new(),
        }
    }
}

/// The derived drop would recurse once for each level.
impl Drop for RegexNode {
    fn drop(&mut self) {
        let mut pending = self.take_parts();
        while let Some(Regex(node)) = pending.pop() {
            if let Some(mut node) = Arc::into_inner(node) {
                pending.append(&mut node.take_parts());
            }
        }
    }
}
