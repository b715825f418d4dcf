//! Labels in drawings, where no tool gives them a meaning: `.fa`'s label syntax, and what people
//! write by hand besides.

use super::builder::{DiagramBuilder, EdgeSite};
use super::label_items::{LabelItem, output, read_item};
use crate::automata::{DiagramKind, Edge, Emit, Label, Output, State, StateId, Symbol, SymbolSet};
use crate::diagnostic::Code;
use crate::formats::input::quoting::{enclosed, split_outside};
use crate::formats::messages::{FileMessage, FormatError, echo, unsupported};
use crate::spelling::lookalikes::{Confidence, EXERCISE_SYMBOLS, Sign, lookalike};
use rustc_hash::FxHashMap;

/// Each character of a label may become an edge.
const BYTES_PER_CHARACTER: usize = 200;

/// A drawing is a Mealy machine if no state accepts and every label is `input / output`.
pub fn kind_of(states: &[State], drawn: &[(EdgeSite, impl AsRef<str>)]) -> DiagramKind {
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
    builder: &mut DiagramBuilder,
    drawn: &[(EdgeSite, impl AsRef<str>)],
    declared: Option<SymbolSet>,
) -> Result<(), FormatError> {
    refuse_stack_or_tape(drawn)?;
    let mut relative = Vec::new();
    for (site, text) in drawn {
        let text = text.as_ref();
        builder.context.budget.tick(text.len().saturating_mul(16))?;
        builder
            .context
            .budget
            .check_size(0, (text.len() + relative.len()).saturating_mul(BYTES_PER_CHARACTER))?;
        for (input, output) in choices(text, *site, builder)? {
            let (items, doubt) = read_item(input, declared.as_ref());
            if let Some(reading) = doubt {
                let predicate = format!("is labelled {}, which was read as {reading}", echo(input));
                let help =
                    "write `a, b` for a choice, `\"ab\"` for a word and `'a b'` for one symbol";
                builder.warn(*site, Code::DoubtfulLabel, &predicate, help);
            }
            for item in items {
                let from = site.from;
                let to = site.to;
                let output = output.clone();
                match item {
                    LabelItem::Plain(label) => {
                        builder.add_edge(Edge { from, to, label, output }, site.line)?;
                    }
                    _ => relative.push((*site, item, output)),
                }
            }
        }
    }
    let on_edges = builder.diagram.symbols_on_edges();
    match &declared {
        None => {
            warn_of_run_together_symbols(builder, &on_edges);
            warn_of_letter_e(builder);
        }
        Some(declared) => {
            if let Some(symbol) = on_edges.difference(declared).first() {
                let symbol = echo(&symbol.to_string());
                let message = format!("the symbol {symbol} is not in the graph's `alphabet`");
                builder.context.warn(Code::UndeclaredSymbol, &message, "it was added", None);
            }
        }
    }
    if let (None, Some(&(site, ..))) = (&declared, relative.first()) {
        let predicate = "depends on the alphabet, which the file does not give";
        builder.warn(
            site,
            Code::GuessedAlphabet,
            predicate,
            "the symbols on other edges were used",
        );
    }
    builder.diagram.alphabet = on_edges.union(&declared.unwrap_or_default());
    add_relative_edges(builder, relative)
}

/// Textbooks label a pushdown automaton's edges `a, X → Y` and a Turing machine's `a → b, R`.
fn refuse_stack_or_tape(drawn: &[(EdgeSite, impl AsRef<str>)]) -> Result<(), FileMessage> {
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
    builder: &mut DiagramBuilder,
    mut relative: Vec<(EdgeSite, LabelItem, Output)>,
) -> Result<(), FormatError> {
    relative.sort_by_key(|(_, item, _)| matches!(item, LabelItem::Else));
    let mut named: Option<FxHashMap<StateId, SymbolSet>> = None;
    for (EdgeSite { from, to, line }, item, output) in relative {
        let excepted = match item {
            LabelItem::Any(excepted) => excepted,
            _ => {
                let named = named.get_or_insert_with(|| symbols_by_state(&builder.diagram.edges));
                named.get(&from).cloned().unwrap_or_default()
            }
        };
        let label = Label::Symbols(builder.diagram.alphabet.difference(&excepted));
        builder.add_edge(Edge { from, to, label, output }, line)?;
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
    site: EdgeSite,
    builder: &mut DiagramBuilder,
) -> Result<Vec<(&'a str, Output)>, FormatError> {
    let mut parts = Vec::new();
    let mut has_gap = false;
    for line in text.lines().map(str::trim) {
        // TeX's marks around a whole list.
        let is_list = |inside: &&str| inside.len() > 1 && !inside.contains('$');
        let line = enclosed(line, '$', '$').filter(is_list).unwrap_or(line);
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
        builder.warn(site, Code::UnlabelledEdge, "has no label, and was read as an ε edge", help);
        parts.push("ε");
    } else if has_gap {
        let help = "write `','` for the comma as a symbol";
        builder.warn(site, Code::DoubtfulLabel, "has an empty item, which was skipped", help);
    }
    if builder.diagram.kind != DiagramKind::Mealy {
        return Ok(parts.into_iter().map(|part| (part, Output::new())).collect());
    }
    let mut choices = Vec::new();
    let mut waiting = Vec::new();
    for part in parts {
        let [input, written] = split_outside(part, "/")[..] else {
            waiting.push(part);
            continue;
        };
        waiting.push(input);
        let copies = waiting.len().saturating_mul(written.len());
        builder.context.budget.check_size(0, copies.saturating_mul(size_of::<Emit>()))?;
        let written = output(written);
        choices.extend(waiting.drain(..).map(|input| (input, written.clone())));
    }
    if waiting.is_empty() {
        return Ok(choices);
    }
    let message = format!("the label {} of a Mealy machine lacks an output", echo(text));
    Err(FileMessage::new(Code::MalformedLabel, message, "write `input / output`")
        .at(site.line)
        .into())
}

/// `ab` is one symbol, as in `.fa`; beside `a` and `b` that is unlikely to be meant.
fn warn_of_run_together_symbols(builder: &mut DiagramBuilder, alphabet: &SymbolSet) {
    let is_run_together = |name: &str| name.chars().all(|c| alphabet.contains(&Symbol::Char(c)));
    for index in 0..builder.diagram.edges.len() {
        if let Label::Symbols(set) = &builder.diagram.edges[index].label
            && let Some(name) = set.names().iter().find(|name| is_run_together(name))
        {
            let predicate = format!("is labelled {}, which was read as one symbol", echo(name));
            let help = "put it in double quotes for a word, or use commas for a choice";
            builder.warn(builder.site(index), Code::DoubtfulLabel, &predicate, help);
        }
    }
}

/// Some textbooks write ε as `e`. That is likely if the other symbols are just a textbook's.
pub fn warn_of_letter_e(builder: &mut DiagramBuilder) {
    let usual = EXERCISE_SYMBOLS.chars().map(Symbol::Char).collect();
    let symbols = builder.diagram.symbols_on_edges();
    let Some(odd) = symbols.difference(&usual).only().map(|symbol| symbol.to_string()) else {
        return;
    };
    if symbols.len() > 1 && lookalike(&odd) == Some((Sign::Epsilon, Confidence::Possible)) {
        let message = format!("{} was read as a symbol, not as the empty word", echo(&odd));
        let help = "for an edge that reads nothing, write `ε`, or `\\varepsilon` in LaTeX";
        builder.context.warn_once(Code::TypedEpsilon, &message, help, None);
    }
}
