//! The five-tuples of automata-lib, a Python library, which PrairieLearn uses too.

use super::values::{elements, malformed};
use crate::automata::{DiagramKind, Edge, Label, State, StateDiagram, StateId, Symbol, SymbolSet};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::drawing::builder::DiagramBuilder;
use crate::formats::messages::{FileMessage, FormatError, echo, no_start, unsupported};
use crate::spelling::lookalikes::{Sign, suggests};
use indexmap::IndexSet;
use serde_json::Value;

const KEYS: [&str; 5] = ["states", "input_symbols", "transitions", "initial_state", "final_states"];

/// A key that only another of the library's classes has, and what that class is.
const OTHER_KINDS: [(&str, &str); 3] = [
    ("stack_symbols", "a pushdown automaton"),
    ("tape_symbols", "a Turing machine"),
    ("final_state", "an automaton that has regexes on its edges"),
];

/// Whether `root` is meant to be in this layout, though keys may be missing.
pub fn is_five_tuple(root: &Value) -> bool {
    KEYS[1..].iter().filter(|key| root.get(key).is_some()).count() > 1
}

pub fn read(root: &Value, context: &ReadContext) -> Result<StateDiagram, FormatError> {
    if let Some((_, kind)) = OTHER_KINDS.iter().find(|(key, _)| root.get(key).is_some()) {
        return Err(unsupported(kind).into());
    }
    if let Some(key) = KEYS.iter().find(|key| root.get(key).is_none()) {
        let help = format!("automata-lib's keys are `{}`", KEYS.join("`, `"));
        let message = format!("the JSON has no `{key}`");
        return Err(FileMessage::new(Code::MalformedJson, message, help).into());
    }
    let names = names_in(&root["states"])?;
    let ids = |value: &Value| -> Result<Vec<StateId>, FileMessage> {
        names_in(value)?.iter().map(|name| state_named(name, &names)).collect()
    };
    let mut states: Vec<_> = names.iter().map(State::named).collect();
    for state in ids(&root["final_states"])? {
        states[state].accepting = true;
    }
    let mut builder = DiagramBuilder::new(DiagramKind::Acceptor, states, context)?;
    builder.diagram.starts = ids(&root["initial_state"])?;
    if builder.diagram.starts.is_empty() {
        return Err(no_start("set `initial_state`").into());
    }
    let symbols = names_in(&root["input_symbols"])?;
    let alphabet = symbols.iter().filter(|text| !text.is_empty()).map(|text| Symbol::new(text));
    builder.diagram.alphabet = alphabet.collect::<SymbolSet>();

    let rows = root["transitions"].as_object();
    for (from, row) in rows.ok_or_else(|| malformed("`transitions` is not an object"))? {
        let not_a_row = || malformed(format!("the edges of {} are not an object", echo(from)));
        let from = state_named(from, &names)?;
        for (text, targets) in row.as_object().ok_or_else(not_a_row)? {
            let label = label(text, symbols.contains(text), builder.context);
            for to in ids(targets)? {
                builder.add_edge(Edge::new(from, to, label.clone()), None)?;
            }
        }
    }
    builder.finish()
}

/// The strings or numbers in a list, or the one that `value` is.
fn names_in(value: &Value) -> Result<IndexSet<String>, FileMessage> {
    let name = |item: &Value| match item {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) => Ok(number.to_string()),
        _ => Err(malformed(format!("expected a name, found {}", echo(&item.to_string())))),
    };
    elements(value).iter().map(name).collect()
}

fn state_named(name: &str, names: &IndexSet<String>) -> Result<StateId, FileMessage> {
    let unlisted = || {
        let message = format!("the state {} is not in `states`", echo(name));
        FileMessage::new(Code::MalformedJson, message, "add it there, or correct its name")
    };
    names.get_index_of(name).map(StateId::new).ok_or_else(unlisted)
}

fn label(text: &str, is_declared: bool, context: &ReadContext) -> Label {
    if text.is_empty() || !is_declared && suggests(text, Sign::Epsilon) {
        return Label::Epsilon;
    }
    if !is_declared {
        let message = format!("the symbol {} is not in `input_symbols`", echo(text));
        context.warn(Code::UndeclaredSymbol, &message, "it was added", None);
    } else if suggests(text, Sign::Epsilon) {
        let message = format!("{} is in `input_symbols`, so it was read as a symbol", echo(text));
        let help = "for an edge that reads nothing, use the key `\"\"`";
        context.warn_once(Code::TypedEpsilon, &message, help, None);
    }
    Label::reading(vec![Symbol::new(text)])
}
