//! Regexes as literals that read back under the same notation.

use super::lookalikes::{Confidence, lookalike};
use super::{is_bare, push_escaped, quoted};
pub use crate::automata::to_regex::TEXTBOOK_CLASS_WIDTH;
use crate::automata::{Regex, RegexKind, Symbol, SymbolSet};

/// What `+` and `.` mean between slashes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Notation {
    #[default]
    Unix,
    Textbook,
}

impl Notation {
    pub fn named(name: &str) -> Option<Notation> {
        [Notation::Unix, Notation::Textbook].into_iter().find(|notation| notation.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Notation::Unix => "unix",
            Notation::Textbook => "textbook",
        }
    }

    pub fn other(self) -> Notation {
        match self {
            Notation::Unix => Notation::Textbook,
            Notation::Textbook => Notation::Unix,
        }
    }

    pub fn union(self) -> &'static str {
        match self {
            Notation::Unix => "|",
            Notation::Textbook => "+",
        }
    }

    /// The postfix operator for these counts.
    pub fn times(self, min: u32, max: Option<u32>) -> String {
        match (min, max) {
            (0, None) => "*".to_owned(),
            (1, None) if self == Notation::Unix => "+".to_owned(),
            (1, None) => "^+".to_owned(),
            (0, Some(1)) => "?".to_owned(),
            (_, None) => format!("{{{min},}}"),
            (_, Some(max)) if max == min => format!("{{{min}}}"),
            (_, Some(max)) => format!("{{{min},{max}}}"),
        }
    }
}

const SPECIAL: &str = r"\/()[]{}<|∣∪∩¬·∘⋅+.*∗⁺?^$εϵλ𝜀𝜖𝜆∅Σ∑ ⁰¹²³⁴⁵⁶⁷⁸⁹";
/// With the operators that would make a class look like a group in square brackets.
const SPECIAL_IN_CLASS: &str = r"\/[]<^-|∪∗(";

/// Written bare, it would earn a warning.
fn is_lookalike(c: char) -> bool {
    lookalike(&c.to_string()).is_some_and(|(_, confidence)| confidence == Confidence::Likely)
}

fn push_symbol(out: &mut String, symbol: &Symbol, special: &str) {
    match symbol {
        Symbol::Char(c) if special.contains(*c) || is_lookalike(*c) => out.extend(['\\', *c]),
        Symbol::Char(c) => push_escaped(out, *c),
        Symbol::Name(name) if is_bare(name) => out.push_str(&format!("<{name}>")),
        Symbol::Name(name) => {
            let text =
                quoted(name, '\'').replace('/', r"\/").replace('[', r"\[").replace(']', r"\]");
            out.push_str(&format!("<{text}>"));
        }
    }
}

/// One symbol outside a class.
pub fn regex_symbol(symbol: &Symbol) -> String {
    let mut out = String::new();
    push_symbol(&mut out, symbol, SPECIAL);
    out
}

fn class_members(set: &SymbolSet) -> String {
    let mut out = String::new();
    for (first, last) in set.ranges() {
        if last as u32 - first as u32 >= 3 {
            push_symbol(&mut out, &Symbol::Char(first), SPECIAL_IN_CLASS);
            out.push('-');
            push_symbol(&mut out, &Symbol::Char(last), SPECIAL_IN_CLASS);
        } else {
            (first..=last).for_each(|c| push_symbol(&mut out, &Symbol::Char(c), SPECIAL_IN_CLASS));
        }
    }
    set.names().iter().for_each(|name| push_symbol(&mut out, &Symbol::Name(name.clone()), ""));
    out
}

/// How tightly a piece of text holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Union,
    Concat,
    Repeat,
    Operand,
}

pub struct RegexStyle<'a> {
    pub notation: Notation,
    /// The alphabet in force where the text will be read, which allows `.` and `[^…]`.
    pub alphabet: Option<&'a SymbolSet>,
}

impl RegexStyle<'_> {
    fn class(&self, set: &SymbolSet) -> (String, Precedence) {
        let textbook = self.notation == Notation::Textbook;
        let listed = set.len() <= TEXTBOOK_CLASS_WIDTH && textbook
            || set.len() == 2
            || set.len() <= 4 && !set.names().is_empty();
        if set.len() <= 1 {
            return (
                set.first().map_or("∅".to_owned(), |only| regex_symbol(&only)),
                Precedence::Operand,
            );
        } else if listed {
            let symbols: Vec<_> = set.iter().map(|symbol| regex_symbol(&symbol)).collect();
            return (symbols.join(self.notation.union()), Precedence::Union);
        }
        let members = class_members(set);
        let others = self
            .alphabet
            .filter(|all| set.is_subset(all))
            .map(|all| class_members(&all.difference(set)));
        let text = match others {
            Some(others) if others.is_empty() => if textbook { "Σ" } else { "." }.to_owned(),
            Some(others) if others.len() + 1 < members.len() => format!("[^{others}]"),
            _ => format!("[{members}]"),
        };
        (text, Precedence::Operand)
    }

    /// The text between the slashes. Shared parts are written out, so check `regex.size()` first.
    pub fn spell(&self, regex: &Regex) -> String {
        enum RegexPiece<'r> {
            Text(String),
            Part(&'r Regex, Precedence),
        }
        let mut out = String::new();
        let mut pending = vec![RegexPiece::Part(regex, Precedence::Union)];
        while let Some(piece) = pending.pop() {
            let (regex, needed) = match piece {
                RegexPiece::Text(text) => {
                    out.push_str(&text);
                    continue;
                }
                RegexPiece::Part(regex, needed) => (regex, needed),
            };
            let text = |(text, precedence)| (vec![RegexPiece::Text(text)], precedence);
            let (pieces, precedence) = match regex.kind() {
                RegexKind::Class(set) => text(self.class(set)),
                RegexKind::Word(word) if word.is_empty() => {
                    text(("ε".to_owned(), Precedence::Operand))
                }
                RegexKind::Word(word) => text((
                    word.iter().map(regex_symbol).collect(),
                    if word.len() == 1 { Precedence::Operand } else { Precedence::Concat },
                )),
                RegexKind::Automaton(_) => text(("{…}".to_owned(), Precedence::Operand)),
                RegexKind::Union(parts) => {
                    let joined = parts.iter().flat_map(|part| {
                        [
                            RegexPiece::Text(self.notation.union().to_owned()),
                            RegexPiece::Part(part, Precedence::Union),
                        ]
                    });
                    (joined.skip(1).collect(), Precedence::Union)
                }
                RegexKind::Concat(parts) => (
                    parts.iter().map(|part| RegexPiece::Part(part, Precedence::Concat)).collect(),
                    Precedence::Concat,
                ),
                RegexKind::Repeat { inner, min, max } => (
                    vec![
                        RegexPiece::Part(inner, Precedence::Operand),
                        RegexPiece::Text(self.notation.times(*min, *max)),
                    ],
                    Precedence::Repeat,
                ),
            };
            if precedence < needed {
                out.push('(');
                pending.push(RegexPiece::Text(")".to_owned()));
            }
            pending.extend(pieces.into_iter().rev());
        }
        out
    }
}
