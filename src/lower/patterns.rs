//! From the tree of a regex to its pattern: classes are resolved against the alphabet, and names
//! become operands.

use crate::automata::{Symbol, SymbolSet};
use crate::ir::{Pattern, PatternKind};
use crate::source::Span;
use crate::spelling::Notation;
use crate::stack::nested;
use crate::syntax::regex::{RegexOperand, RegexTree, RegexTreeKind, parse_regex};
use indexmap::IndexMap;
use std::ops::Range;

/// Makes a pattern, and notes what must then be checked.
#[derive(Default)]
pub struct PatternResolver<'a> {
    alphabet: Option<&'a SymbolSet>,
    /// The places of each name.
    pub names: IndexMap<String, Vec<Range<usize>>>,
    /// Symbols outside the alphabet, with the first place of each.
    pub strays: IndexMap<Symbol, Range<usize>>,
    /// The first class that depends on the alphabet.
    pub first_any: Option<Range<usize>>,
}

impl<'a> PatternResolver<'a> {
    pub fn new(alphabet: Option<&'a SymbolSet>) -> PatternResolver<'a> {
        PatternResolver { alphabet, ..PatternResolver::default() }
    }

    pub fn pattern(&mut self, tree: &RegexTree) -> Pattern {
        let mut all =
            |parts: &[RegexTree]| nested(|| parts.iter().map(|part| self.pattern(part)).collect());
        let kind = match &tree.kind {
            RegexTreeKind::Union(parts) => PatternKind::Union(all(parts)),
            RegexTreeKind::Concat(parts) => PatternKind::Concat(all(parts)),
            RegexTreeKind::Repeat(inner, times) => {
                PatternKind::Repeat(Box::new(nested(|| self.pattern(inner))), *times)
            }
            RegexTreeKind::Operand(operand) => self.operand(operand, &tree.place),
        };
        Pattern { kind, place: tree.place.clone() }
    }

    fn operand(&mut self, operand: &RegexOperand, place: &Range<usize>) -> PatternKind {
        PatternKind::Class(match (operand, self.alphabet) {
            (RegexOperand::Epsilon, _) => return PatternKind::Epsilon,
            (RegexOperand::Reference(name), _) => {
                let entry = self.names.entry(name.clone());
                let index = entry.index();
                entry.or_default().push(place.clone());
                return PatternKind::Operand(index);
            }
            (RegexOperand::Symbol(symbol), alphabet) => {
                if alphabet.is_some_and(|alphabet| !alphabet.contains(symbol)) {
                    self.strays.entry(symbol.clone()).or_insert(place.clone());
                }
                SymbolSet::single(symbol.clone())
            }
            (RegexOperand::Class { members, negated: false }, None) => members.clone(),
            (RegexOperand::Class { members, negated: false }, Some(alphabet)) => {
                members.intersection(alphabet)
            }
            (RegexOperand::Class { members, negated: true }, alphabet) => {
                self.first_any.get_or_insert(place.clone());
                alphabet.map(|alphabet| alphabet.difference(members)).unwrap_or_default()
            }
        })
    }

    pub fn is_sound(&self) -> bool {
        self.strays.is_empty() && (self.first_any.is_none() || self.alphabet.is_some())
    }
}

/// What the text of a literal means, if it has no mistake. Names become operands in order of mention.
pub fn read_pattern(
    text: &str,
    notation: Notation,
    alphabet: Option<&SymbolSet>,
) -> Option<Pattern> {
    let parsed = parse_regex(text, Span::default(), notation, alphabet).ok()?;
    let mut resolver = PatternResolver::new(alphabet);
    let pattern = resolver.pattern(&parsed.tree);
    resolver.is_sound().then_some(pattern)
}

/// The place of a `+` that draws a warning where no notation is declared.
pub fn ambiguous_plus(text: &str, alphabet: Option<&SymbolSet>) -> Option<Range<usize>> {
    let parsed = parse_regex(text, Span::default(), Notation::Unix, alphabet).ok()?;
    parsed.infix_plus().filter(|_| !parsed.has_programmers_form())
}
