//! Operands of more than one character: named symbols, escapes and classes.

use super::RegexLexer;
use crate::automata::{Symbol, SymbolSet};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::spelling::escapes::{ESCAPES_HELP, escape, unescape};
use crate::spelling::is_name_continue;
use crate::syntax::regex::classes::{class_of, shorthand};
use crate::syntax::regex::tree::RegexOperand;
use std::ops::Range;

/// Names are short, so the search for the end of one is too.
const MAX_NAME_BYTES: usize = 4096;

/// Where the first `'` that is not escaped stands.
fn closing_quote(text: &str) -> Option<usize> {
    let mut escaped = false;
    text.bytes().take(MAX_NAME_BYTES).position(|byte| {
        let closes = byte == b'\'' && !escaped;
        escaped = !escaped && byte == b'\\';
        closes
    })
}

impl RegexLexer<'_> {
    /// `<coin>` or `<'a+b'>` after the `<`, or else the symbol `<`.
    pub(super) fn angle(&mut self, outside_class: bool) -> Symbol {
        let rest = self.raw.remainder();
        if let Some(quoted) = rest.strip_prefix('\'')
            && let Some(length) = closing_quote(quoted)
            && quoted[length..].starts_with("'>")
            && let Ok(name) = unescape(&quoted[..length])
            && !name.is_empty()
        {
            self.raw.bump(length + "''>".len());
            return Symbol::new(&name);
        }
        let is_inside = |c| is_name_continue(c) || outside_class && c == ' ';
        let length = rest.find(|c| !is_inside(c)).unwrap_or(rest.len());
        let name = rest[..length].trim_end();
        if rest[length..].starts_with('>') && name.starts_with(|c| c != ' ' && c != '\'') {
            self.raw.bump(length + 1);
            return Symbol::new(name);
        }
        Symbol::Char('<')
    }

    /// What follows a backslash.
    pub(super) fn escaped(&mut self) -> Result<RegexOperand, Diagnostic> {
        if let Some((c, length)) = escape(self.raw.remainder()) {
            self.raw.bump(length);
            return Ok(RegexOperand::Symbol(Symbol::Char(c)));
        }
        let letter = self.next_char().unwrap_or('\\');
        if let Some(members) = shorthand(letter.to_ascii_lowercase()) {
            return Ok(RegexOperand::Class { members, negated: letter.is_ascii_uppercase() });
        }
        Err(match letter {
            'e' => return Ok(RegexOperand::Epsilon),
            '1'..='9' | 'k' => self.unsupported(
                "a back-reference",
                "a back-reference can describe languages that no finite automaton accepts; repeat \
                 the pattern instead",
            ),
            'A' | 'b' | 'B' | 'z' | 'Z' => self.anchor(),
            _ => Diagnostic::error(Code::BadEscape, format!(r"`\{letter}` is not an escape"))
                .at(self.here(), "unknown escape")
                .help(ESCAPES_HELP),
        })
    }

    fn begins_posix_class(&self) -> bool {
        let name = self.raw.remainder().split(']').next().unwrap_or("");
        name.starts_with(':') && name.ends_with(':') && name.len() > 4
    }

    /// One member of a class; `None` at its `]`.
    fn member(&mut self) -> Result<Option<RegexOperand>, Diagnostic> {
        Ok(Some(match self.next_char() {
            None => {
                return Err(Diagnostic::error(Code::RegexBracket, "this `[` is never closed")
                    .at(self.here(), "no partner")
                    .help(r"add the matching `]`, or write `\[` for the symbol"));
            }
            Some(']') => return Ok(None),
            Some('[') if self.begins_posix_class() => {
                let help = r"write ranges like `[a-zA-Z]`, or `\d`, `\w` and `\s`";
                return Err(self.unsupported("the start of a POSIX class", help));
            }
            Some('\\') => self.escaped()?,
            Some('<') => RegexOperand::Symbol(self.angle(false)),
            Some(c) => RegexOperand::Symbol(Symbol::Char(c)),
        }))
    }

    /// A class, after its `[`.
    pub(super) fn class(&mut self) -> Result<RegexOperand, Diagnostic> {
        use RegexOperand::{Class, Symbol as One};
        let negated = self.eat('^');
        let mut listed = Vec::new();
        let mut excluded = Vec::new();
        loop {
            let start = self.raw.span().end;
            let Some(first) = self.member()? else {
                return Ok(class_of(&listed, &excluded, negated));
            };
            let is_range = matches!(first, One(Symbol::Char(_)))
                && !self.raw.remainder().starts_with("-]")
                && self.eat('-');
            let last = if is_range { self.member()? } else { None };
            match (first, last) {
                (One(only), None) => listed.push(SymbolSet::single(only)),
                (Class { members, negated: false }, None) => listed.push(members),
                (Class { members, negated: true }, None) => excluded.push(members),
                (One(Symbol::Char(low)), Some(One(Symbol::Char(high)))) if low <= high => {
                    listed.push(SymbolSet::range(low, high));
                }
                _ => return Err(self.bad_member(start..self.raw.span().end)),
            }
        }
    }

    fn bad_member(&self, place: Range<usize>) -> Diagnostic {
        let text = backticked(&self.raw.source()[place.clone()]);
        let help = r"a range goes from a lower character to a higher one, like `a-z`; write `\-` for the symbol";
        Diagnostic::error(Code::RegexClass, format!("{text} cannot stand in a class"))
            .at(self.span_of(place), "not a symbol or a range")
            .help(help)
    }
}
