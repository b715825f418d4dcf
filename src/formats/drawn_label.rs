//! Labels in drawings, where no tool gives them a meaning: `.fa`'s label syntax, and what people
//! write by hand besides.

use super::draft::{Draft, Site};
use super::drawn_item::{Item, items, output};
use super::quoting::{enclosed, split_outside};
use super::remark::{Fault, Remark, echo, unsupported};
use crate::automata::{DiagramKind, Edge, Emit, Label, Output, State, StateId, Symbol, SymbolSet};
use crate::diagnostic::Code;
use rustc_hash::FxHashMap;

const BYTES_PER_CHARACTER: usize = 200;

/// A drawing is a Mealy machine if no state accepts and every label is `input / output`.
pub fn kind_of(states: &[State], drawn: &[(Site, impl AsRef<str>)]) -> DiagramKind {
    let has_output = |text: &str| match split_outside(text, "/")[..] {
        [input, _, ..] => !input.is_empty() && !input.ends_with(','),
        _ => false,
    };
    let is_mealy = !drawn.is_empty()
        && !states.iter().any(|state| state.accepting)
        && drawn.iter().all(|(_, text)| has_output(text.as_ref()));
    if is_mealy { DiagramKind::Mealy } else { DiagramKind::Acceptor }
}

/// Adds the edges that the texts stand for. `declared` is the alphabet, if the drawing gives one.
pub fn add_edges(
    draft: &mut Draft,
    drawn: &[(Site, impl AsRef<str>)],
    declared: Option<SymbolSet>,
) -> Result<(), Fault> {
    refuse_stack_or_tape(drawn)?;
    let mut relative = Vec::new();
    for (site, text) in drawn {
        let text = text.as_ref();
        draft.budget.tick(16 * text.len())?;
        draft.budget.check_size(0, BYTES_PER_CHARACTER * (text.len() + relative.len()))?;
        for (input, output) in choices(text, *site, draft)? {
            for item in items(input, declared.as_ref(), *site, draft) {
                let (from, to, output) = (site.from, site.to, output.clone());
                match item {
                    Item::Plain(label) => {
                        draft.add_edge(Edge { from, to, label, output }, site.line)?;
                    }
                    _ => relative.push((*site, item, output)),
                }
            }
        }
    }
    let on_edges = draft.graph.symbols_on_edges();
    match &declared {
        None => warn_of_run_together_symbols(draft, &on_edges),
        Some(declared) => {
            if let Some(symbol) = on_edges.difference(declared).first() {
                let symbol = echo(&symbol.to_string());
                let message = format!("the symbol {symbol} is not in the graph's `alphabet`");
                draft.warnings.push(Remark::new(Code::UndeclaredSymbol, message, "it was added"));
            }
        }
    }
    if let (None, Some(&(site, ..))) = (&declared, relative.first()) {
        let predicate = "depends on the alphabet, which the file does not give";
        draft.warn(site, Code::GuessedAlphabet, predicate, "the symbols on other edges were used");
    }
    draft.graph.alphabet = on_edges.union(&declared.unwrap_or_default());
    add_relative_edges(draft, relative)
}

/// Textbooks label a pushdown automaton's edges `a, X → Y` and a Turing machine's `a → b, R`.
fn refuse_stack_or_tape(drawn: &[(Site, impl AsRef<str>)]) -> Result<(), Remark> {
    let rewrites = |text: &str| {
        let has_sides = |arrow| match split_outside(text, arrow)[..] {
            [before, after, ..] => ![before.chars().last(), after.chars().next()]
                .iter()
                .any(|side| matches!(side, None | Some(','))),
            _ => false,
        };
        text.contains(',') && ["→", "->", "\\to", "\\rightarrow"].into_iter().any(has_sides)
    };
    let rewriting: Vec<_> = drawn.iter().filter(|(_, text)| rewrites(text.as_ref())).collect();
    match rewriting.first() {
        Some((site, text)) if 2 * rewriting.len() > drawn.len() => {
            let label = echo(text.as_ref());
            let what =
                format!("a pushdown automaton or a Turing machine, with labels like {label}");
            Err(unsupported(&what).at(site.line))
        }
        _ => Ok(()),
    }
}

/// `else` takes what is left, so it goes last.
fn add_relative_edges(
    draft: &mut Draft,
    mut relative: Vec<(Site, Item, Output)>,
) -> Result<(), Fault> {
    relative.sort_by_key(|(_, item, _)| matches!(item, Item::Else));
    let mut named: Option<FxHashMap<StateId, SymbolSet>> = None;
    for (Site { from, to, line }, item, output) in relative {
        let excepted = match item {
            Item::Any(excepted) => excepted,
            _ => {
                let named = named.get_or_insert_with(|| symbols_by_state(&draft.graph.edges));
                named.get(&from).cloned().unwrap_or_default()
            }
        };
        let label = Label::Symbols(draft.graph.alphabet.difference(&excepted));
        draft.add_edge(Edge { from, to, label, output }, line)?;
    }
    Ok(())
}

fn symbols_by_state(edges: &[Edge]) -> FxHashMap<StateId, SymbolSet> {
    let mut sets: FxHashMap<StateId, Vec<&SymbolSet>> = FxHashMap::default();
    for edge in edges {
        if let Label::Symbols(set) = &edge.label {
            sets.entry(edge.from).or_default().push(set);
        }
    }
    sets.into_iter().map(|(state, sets)| (state, SymbolSet::union_of(sets))).collect()
}

/// The parts between commas and line ends, each with its output. In `a, b / 1` both have one.
fn choices<'a>(
    text: &'a str,
    site: Site,
    draft: &mut Draft,
) -> Result<Vec<(&'a str, Output)>, Fault> {
    let (mut parts, mut has_gap) = (Vec::new(), false);
    for line in text.lines().map(str::trim) {
        let is_set =
            |inside: &&str| inside.starts_with(char::is_alphanumeric) && !inside.contains('}');
        let line = enclosed(line, '{', '}').filter(is_set).unwrap_or(line);
        let pieces = if line == "," { vec![line] } else { split_outside(line, ",") };
        // A long list is broken after a comma.
        has_gap |= pieces.iter().rev().skip(1).any(|piece| piece.is_empty());
        parts.extend(pieces.into_iter().filter(|piece| !piece.is_empty()));
    }
    has_gap |= parts.last() != Some(&",") && text.trim_end().ends_with(',');
    if parts.is_empty() {
        let help = "label it `ε` if that is meant";
        draft.warn(site, Code::UnlabelledEdge, "has no label, and was read as an ε edge", help);
        parts.push("ε");
    } else if has_gap {
        let help = "write `','` for the comma as a symbol";
        draft.warn(site, Code::DoubtfulLabel, "has an empty item, which was skipped", help);
    }
    if draft.graph.kind != DiagramKind::Mealy {
        return Ok(parts.into_iter().map(|part| (part, Output::new())).collect());
    }
    let (mut choices, mut waiting) = (Vec::new(), Vec::new());
    for part in parts {
        let [input, written] = split_outside(part, "/")[..] else {
            waiting.push(part);
            continue;
        };
        waiting.push(input);
        draft
            .budget
            .check_size(0, size_of::<Emit>().saturating_mul(waiting.len() * written.len()))?;
        let written = output(written);
        choices.extend(waiting.drain(..).map(|input| (input, written.clone())));
    }
    if waiting.is_empty() {
        return Ok(choices);
    }
    let message = format!("the label {} of a Mealy machine lacks an output", echo(text));
    Err(Remark::new(Code::MalformedLabel, message, "write `input / output`").at(site.line).into())
}

/// `ab` is one symbol, as in `.fa`; beside `a` and `b` that is unlikely to be meant.
fn warn_of_run_together_symbols(draft: &mut Draft, alphabet: &SymbolSet) {
    let is_run_together = |name: &str| name.chars().all(|c| alphabet.contains(&Symbol::Char(c)));
    for index in 0..draft.graph.edges.len() {
        if let Label::Symbols(set) = &draft.graph.edges[index].label
            && let Some(name) = set.names().iter().find(|name| is_run_together(name))
        {
            let predicate = format!("is labelled {}, which was read as one symbol", echo(name));
            let help = "put it in double quotes for a word, or use commas for a choice";
            draft.warn(draft.site(index), Code::DoubtfulLabel, &predicate, help);
        }
    }
}
