//! JFLAP's regexes: `+` is union, `*` is star, `!`, `λ` and `ε` are the empty word, `ø` is the
//! empty language, and all else but parentheses is a symbol.

use super::context::JflapContext;
use crate::automata::{Regex, Symbol, Word};
use crate::diagnostic::Code;
use crate::formats::FileContent;
use crate::formats::messages::{FileMessage, FormatError, echo};
use crate::spelling::lookalikes::{Sign, suggests};
use indexmap::IndexSet;

/// A symbol, and its node in the regex.
const BYTES_PER_SYMBOL: usize = 200;

/// What JFLAP itself saves for the empty word under one of its preferences, and for the empty
/// language.
const SAVED_EPSILON: char = 'ε';
const SAVED_EMPTY_SET: char = 'ø';

/// If `c`, a plain symbol to JFLAP, suggests something else: a warning's code, and how to say that.
pub fn doubt_about(c: char) -> Option<(Code, &'static str)> {
    let looks_like = |sign| suggests(&c.to_string(), sign);
    Some(if c == '|' || looks_like(Sign::Union) {
        (Code::RegexBar, "for union, write `+`")
    } else if " \t\n\u{A0}\u{200B}".contains(c) {
        (Code::RegexSpace, "delete it, unless the input has one there")
    } else if looks_like(Sign::Epsilon) {
        (Code::TypedEpsilon, "for the empty word, write `!`")
    } else if looks_like(Sign::EmptySet) {
        (Code::RegexOperator, "JFLAP's regexes have no sign for the empty language")
    } else if "?^[{⁺".contains(c) {
        (Code::RegexOperator, "JFLAP's only operators are `+`, `*` and parentheses")
    } else if looks_like(Sign::Sigma) {
        (Code::RegexOperator, "for any symbol, list them all, as in `(a+b)`")
    } else if ",.".contains(c) || looks_like(Sign::Concat) || looks_like(Sign::Star) {
        (Code::RegexOperator, "union is `+`, star is `*`, and concatenation has no sign")
    } else {
        return None;
    })
}

fn as_meant(text: &str) -> String {
    let meant = |c| match doubt_about(c) {
        Some((Code::RegexBar, _)) => Some('+'),
        Some((Code::TypedEpsilon, _)) => Some('!'),
        Some((Code::RegexSpace, _)) => None,
        _ => Some(c),
    };
    text.chars().filter_map(meant).collect()
}

/// `cut` divides the text into symbols and operators.
pub fn read(
    text: &str,
    cut: impl Fn(&str) -> Word,
    line: usize,
    context: &JflapContext,
) -> Result<FileContent, FormatError> {
    let budget = context.file.budget;
    budget.check_size(0, text.len().saturating_mul(BYTES_PER_SYMBOL))?;
    budget.tick(text.len().saturating_mul(16))?;
    let tokens = if context.file.options.reads_as_meant { cut(&as_meant(text)) } else { cut(text) };
    let regex = parse(&tokens).map_err(|cause| {
        let help = "in JFLAP `+` is union, `*` is star and `!` is the empty word";
        FileMessage::new(Code::MalformedRegex, format!("the regex {} {cause}", echo(text)), help)
            .at(line)
    })?;
    let characters = tokens.iter().filter_map(|token| match token {
        Symbol::Char(c) if *c != 'λ' => Some(*c),
        _ => None,
    });
    for c in characters.collect::<IndexSet<_>>() {
        let Some((code, mut help)) = doubt_about(c) else { continue };
        let what = if c == ' ' { "a space".to_owned() } else { echo(&c.to_string()) };
        let place = format!("{what} in the regex {}", echo(text));
        let message = match c {
            SAVED_EPSILON => format!(
                "{place} was read as the empty word, as it is if JFLAP's preference says so"
            ),
            SAVED_EMPTY_SET => {
                help = "JFLAP writes it when it converts an automaton, but reads it as a symbol";
                format!("{place} was read as the empty language")
            }
            _ => format!("JFLAP reads {place} as a symbol"),
        };
        context.file.warn(code, &message, help, line);
    }
    Ok(FileContent::Regex(regex))
}

/// What has been read since an opening parenthesis.
#[derive(Default)]
struct OpenGroup {
    alternatives: Vec<Regex>,
    factors: Vec<Regex>,
}

impl OpenGroup {
    fn end_alternative(&mut self) -> Result<(), &'static str> {
        if self.factors.is_empty() {
            return Err("lacks an operand beside `+` or in `()`");
        }
        self.alternatives.push(Regex::concat(std::mem::take(&mut self.factors)));
        Ok(())
    }

    fn close(mut self) -> Result<Regex, &'static str> {
        self.end_alternative()?;
        Ok(Regex::union(self.alternatives))
    }
}

fn parse(tokens: &[Symbol]) -> Result<Regex, &'static str> {
    if tokens.is_empty() {
        return Err("is empty");
    }
    let mut group = OpenGroup::default();
    let mut outer = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Symbol::Char('(') => outer.push(std::mem::take(&mut group)),
            Symbol::Char(')') => {
                let around = outer.pop().ok_or("has a `)` with no `(`")?;
                let inner = std::mem::replace(&mut group, around).close()?;
                group.factors.push(inner);
            }
            Symbol::Char('+') => group.end_alternative()?,
            Symbol::Char('*') => {
                let operand = group.factors.pop().ok_or("has a `*` that follows nothing")?;
                group.factors.push(operand.star());
            }
            Symbol::Char('!') => {
                let ends = |next: &Symbol| matches!(next, Symbol::Char(')' | '+' | '*'));
                let is_alone = group.factors.is_empty() && tokens.get(index + 1).is_none_or(ends);
                // JFLAP's own check begins at the second character.
                if !is_alone && index > 0 {
                    return Err("concatenates `!`, which JFLAP refuses");
                }
                group.factors.push(Regex::epsilon());
            }
            Symbol::Char('λ' | SAVED_EPSILON) => group.factors.push(Regex::epsilon()),
            Symbol::Char(SAVED_EMPTY_SET) => group.factors.push(Regex::union(Vec::new())),
            symbol => group.factors.push(Regex::symbol(symbol.clone())),
        }
    }
    if outer.is_empty() { group.close() } else { Err("has a `(` with no `)`") }
}
