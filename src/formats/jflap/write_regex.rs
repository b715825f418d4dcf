//! Writes a regex with nothing but union, concatenation and star.

use super::regex::DOUBTFUL;
use super::xml::{char_of, document, escape};
use crate::automata::{Budget, Limit, Regex, RegexKind, Symbol};
use crate::formats::remark::{Fault, cannot_hold, echo};
use crate::formats::reshape::spelt_out;

const FORMAT: &str = "a JFLAP regex";
const MAX_LENGTH: usize = 16 << 20;
const TOO_LONG: Limit = Limit::Size("bytes in a JFLAP regex", MAX_LENGTH);

/// How tightly a form holds together, or must hold together where it stands.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concat,
    Atom,
}

#[derive(Clone, Copy)]
enum Task<'a> {
    Text(&'static str),
    Write(&'a Regex, Binding),
    Copies(&'a Regex, u32),
    OptionalCopies(&'a Regex, u32),
}

pub fn write_jflap_regex(regex: &Regex, budget: &Budget) -> Result<String, Fault> {
    if regex.size() > MAX_LENGTH as u64 {
        return Err(TOO_LONG.into());
    }
    let (mut text, mut tasks) = (String::new(), vec![Task::Write(regex, Binding::Union)]);
    while let Some(task) = tasks.pop() {
        let first_new = tasks.len();
        match task {
            Task::Text(piece) => text.push_str(piece),
            Task::Write(regex, needed) if binding(regex) < needed => {
                tasks.extend([
                    Task::Text("("),
                    Task::Write(regex, Binding::Union),
                    Task::Text(")"),
                ]);
            }
            Task::Write(regex, _) => expand(regex, &mut text, &mut tasks)?,
            Task::Copies(_, 0) | Task::OptionalCopies(_, 0) => {}
            Task::Copies(inner, count) => {
                tasks.extend([Task::Write(inner, Binding::Concat), Task::Copies(inner, count - 1)]);
            }
            Task::OptionalCopies(inner, count) => tasks.extend([
                Task::Text("("),
                Task::Write(inner, Binding::Union),
                Task::Text("+!)"),
                Task::OptionalCopies(inner, count - 1),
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
fn binding(regex: &Regex) -> Binding {
    match regex.kind() {
        RegexKind::Class(set) if set.len() == 1 => Binding::Atom,
        RegexKind::Word(word) if word.len() == 1 => Binding::Atom,
        RegexKind::Word(word) if word.is_empty() => Binding::Union,
        RegexKind::Class(_) | RegexKind::Union(_) => Binding::Union,
        RegexKind::Repeat { max: Some(0), .. } => Binding::Union,
        _ => Binding::Concat,
    }
}

/// Writes a leaf, or adds the tasks for the parts in reading order.
fn expand<'a>(regex: &'a Regex, text: &mut String, tasks: &mut Vec<Task<'a>>) -> Result<(), Fault> {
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
            tasks.extend(
                parts.iter().flat_map(|p| [Task::Write(p, Binding::Union), Task::Text("+")]),
            );
            tasks.pop();
        }
        RegexKind::Concat(parts) => {
            tasks.extend(parts.iter().map(|part| Task::Write(part, Binding::Concat)));
        }
        RegexKind::Repeat { max: Some(0), .. } => text.push('!'),
        RegexKind::Repeat { inner, min, max } => {
            tasks.push(Task::Copies(inner, *min));
            match max {
                Some(max) => tasks.push(Task::OptionalCopies(inner, max.saturating_sub(*min))),
                None => tasks.extend([Task::Write(inner, Binding::Atom), Task::Text("*")]),
            }
        }
        RegexKind::Automaton(_) => return Err(cannot_hold(FORMAT, "an automaton")),
    }
    Ok(())
}

/// There are no escapes, and a symbol that looks like an operator would mislead a reader.
fn operand(symbol: &Symbol) -> Result<char, Fault> {
    let c = char_of(symbol)?;
    if "+*()!λ".contains(c) || DOUBTFUL.iter().any(|(chars, ..)| chars.contains(c)) {
        return Err(cannot_hold(FORMAT, &format!("the symbol {}", echo(&c.to_string()))));
    }
    Ok(c)
}
