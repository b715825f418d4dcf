//! Regex literals with their classes and names resolved.

use crate::automata::{Regex, SymbolSet};
use crate::spelling::{Notation, Times};
use crate::stack::nested;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

#[derive(Debug)]
pub struct RegexLiteral {
    /// With its slashes.
    pub text: String,
    pub notation: Notation,
    pub pattern: Pattern,
    /// What it would mean in the other notation, if that is something else.
    pub other_reading: Option<Pattern>,
    /// The alphabet in force where it was written.
    pub in_force: Option<Arc<SymbolSet>>,
    /// Whether it has `.` or another class that depends on the alphabet.
    pub uses_any: bool,
}

/// The rest follows from these. The node's alphabet does not stand in for the one in force, since
/// the languages that the regex names add to it.
impl PartialEq for RegexLiteral {
    fn eq(&self, other: &RegexLiteral) -> bool {
        self.text == other.text
            && self.notation == other.notation
            && self.in_force == other.in_force
    }
}

impl Eq for RegexLiteral {}

impl Hash for RegexLiteral {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    /// In the literal's text, with any brackets round it.
    pub place: Range<usize>,
}

#[derive(Debug)]
pub enum PatternKind {
    Epsilon,
    Class(SymbolSet),
    /// The node's operand at this index.
    Operand(usize),
    Union(Vec<Pattern>),
    Concat(Vec<Pattern>),
    Repeat(Box<Pattern>, Times),
}

impl Drop for Pattern {
    fn drop(&mut self) {
        if !self.parts().is_empty() {
            nested(|| self.kind = PatternKind::Epsilon);
        }
    }
}

impl Pattern {
    pub fn parts(&self) -> &[Pattern] {
        match &self.kind {
            PatternKind::Union(parts) | PatternKind::Concat(parts) => parts,
            PatternKind::Repeat(inner, _) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// Itself and all within it, from left to right.
    pub fn all(&self) -> Vec<&Pattern> {
        let mut all = Vec::new();
        let mut pending = vec![self];
        while let Some(pattern) = pending.pop() {
            all.push(pattern);
            pending.extend(pattern.parts().iter().rev());
        }
        all
    }

    /// The symbols of its classes.
    pub fn symbols(&self) -> SymbolSet {
        SymbolSet::union_of(self.all().into_iter().filter_map(|part| match &part.kind {
            PatternKind::Class(set) => Some(set),
            _ => None,
        }))
    }

    pub fn to_regex(&self, operands: &[Regex]) -> Regex {
        let convert = |part: &Pattern| nested(|| part.to_regex(operands));
        match &self.kind {
            PatternKind::Epsilon => Regex::epsilon(),
            PatternKind::Class(set) => Regex::class(set.clone()),
            PatternKind::Operand(index) => operands[*index].clone(),
            PatternKind::Union(parts) => Regex::union(parts.iter().map(convert).collect()),
            PatternKind::Concat(parts) => Regex::concat(parts.iter().map(convert).collect()),
            PatternKind::Repeat(inner, times) => convert(inner).repeat(times.min, times.max),
        }
    }
}
