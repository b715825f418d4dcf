//! Writes a regex with nothing but union, concatenation and star.

use super::regex::doubt_about;
use super::xml::{char_of, document, escape};
use crate::automata::{Budget, Limit, Regex, RegexKind, Symbol};
use crate::formats::messages::{FormatError, cannot_hold, echo};
use crate::formats::output::spelt_out;

const FORMAT: &str = "a JFLAP regex";
/// JFLAP has no counted repeats, so a short regex can come to any length.
const MAX_LENGTH: usize = 16 << 20;
const TOO_LONG: Limit = Limit::Size("bytes in a JFLAP regex", MAX_LENGTH);

/// How tightly a form holds together, or must hold together where it stands.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum JflapPrecedence {
    Union,
    Concat,
    Atom,
}

#[derive(Clone, Copy)]
enum WriteStep<'a> {
    Text(&'static str),
    Write(&'a Regex, JflapPrecedence),
    Copies(&'a Regex, u32),
    OptionalCopies(&'a Regex, u32),
}

pub fn write_jflap_regex(regex: &Regex, budget: &Budget) -> Result<String, FormatError> {
    if regex.size() > MAX_LENGTH as u64 {
        return Err(TOO_LONG.into());
    }
    let mut text = String::new();
    let mut tasks = vec![WriteStep::Write(regex, JflapPrecedence::Union)];
    while let Some(task) = tasks.pop() {
        let first_new = tasks.len();
        match task {
            WriteStep::Text(piece) => text.push_str(piece),
            WriteStep::Write(regex, needed) if binding(regex) < needed => {
                tasks.extend([
                    WriteStep::Text("("),
                    WriteStep::Write(regex, JflapPrecedence::Union),
                    WriteStep::Text(")"),
                ]);
            }
            WriteStep::Write(regex, _) => expand(regex, &mut text, &mut tasks)?,
            WriteStep::Copies(_, 0) | WriteStep::OptionalCopies(_, 0) => {}
            WriteStep::Copies(inner, count) => {
                tasks.extend([
                    WriteStep::Write(inner, JflapPrecedence::Concat),
                    WriteStep::Copies(inner, count - 1),
                ]);
            }
            WriteStep::OptionalCopies(inner, count) => tasks.extend([
                WriteStep::Text("("),
                WriteStep::Write(inner, JflapPrecedence::Union),
                WriteStep::Text("+!)"),
                WriteStep::OptionalCopies(inner, count - 1),
            ]),
        }
        tasks[first_new..].reverse();
        budget.tick(4)?;
        if text.len() > MAX_LENGTH {
            return Err(TOO_LONG.into());
        }
    }
    Ok(document("re", &format!("\t<expression>{}</expression>\n", escape(&text)?)))
}

/// JFLAP refuses a bare `!` in a concatenation, so it binds as loosely as a union.
fn binding(regex: &Regex) -> JflapPrecedence {
    match regex.kind() {
        RegexKind::Class(set) if set.len() == 1 => JflapPrecedence::Atom,
        RegexKind::Word(word) if word.len() == 1 => JflapPrecedence::Atom,
        RegexKind::Word(word) if word.is_empty() => JflapPrecedence::Union,
        RegexKind::Class(_) | RegexKind::Union(_) => JflapPrecedence::Union,
        RegexKind::Repeat { max: Some(0), .. } => JflapPrecedence::Union,
        _ => JflapPrecedence::Concat,
    }
}

/// Writes a leaf, or adds the tasks for the parts in reading order.
fn expand<'a>(
    regex: &'a Regex,
    text: &mut String,
    tasks: &mut Vec<WriteStep<'a>>,
) -> Result<(), FormatError> {
    match regex.kind() {
        RegexKind::Class(set) if set.is_empty() => return Err(cannot_hold(FORMAT, "`∅`")),
        RegexKind::Class(set) => {
            for symbol in spelt_out(set, FORMAT)? {
                text.extend([operand(&symbol)?, '+']);
            }
            text.pop();
        }
        RegexKind::Word(word) if word.is_empty() => text.push('!'),
        RegexKind::Word(word) => {
            *text += &word.iter().map(operand).collect::<Result<String, _>>()?
        }
        RegexKind::Union(parts) => {
            for part in parts {
                tasks.push(WriteStep::Write(part, JflapPrecedence::Union));
                tasks.push(WriteStep::Text("+"));
            }
            tasks.pop();
        }
        RegexKind::Concat(parts) => {
            tasks.extend(parts.iter().map(|part| WriteStep::Write(part, JflapPrecedence::Concat)));
        }
        RegexKind::Repeat { max: Some(0), .. } => text.push('!'),
        RegexKind::Repeat { inner, min, max } => {
            tasks.push(WriteStep::Copies(inner, *min));
            match max {
                Some(max) => tasks.push(WriteStep::OptionalCopies(inner, max.saturating_sub(*min))),
                None => tasks
                    .extend([WriteStep::Write(inner, JflapPrecedence::Atom), WriteStep::Text("*")]),
            }
        }
        RegexKind::Automaton(_) => return Err(cannot_hold(FORMAT, "an automaton")),
    }
    Ok(())
}

/// There are no escapes, and a symbol that looks like an operator would mislead a reader.
fn operand(symbol: &Symbol) -> Result<char, FormatError> {
    let c = char_of(symbol)?;
    if "+*()!λ".contains(c) || doubt_about(c).is_some() {
        return Err(cannot_hold(FORMAT, &format!("the symbol {}", echo(&c.to_string()))));
    }
    Ok(c)
}
