//! Transition tables.

use super::document::Table;
use crate::automata::rewriting::first_clash;
use crate::automata::{
    Budget, Classes, DiagramKind, Edge, Emit, Label, Limit, StateDiagram, StateId, SymbolSet,
};
use crate::spelling;
use indexmap::IndexSet;

/// Up to this many symbols each has a column, as in a textbook; past it, those that behave alike
/// share one.
const MAX_SINGLE_COLUMNS: usize = 8;

/// A table with more columns is listed edge by edge instead.
const MAX_COLUMNS: usize = 40;

/// Names of states that are made of many others can be of any length.
const MAX_NAME_CHARS: usize = 200;

/// Whether a table keeps to ASCII and quotes, or looks as it would in a book. Both read back.
#[derive(Clone, Copy, PartialEq)]
pub enum TableStyle {
    Script,
    Textbook,
}

/// `-`, `p` or `{p, q}`.
pub fn cell(mut targets: Vec<String>) -> String {
    match targets.len() {
        0 => "-".to_owned(),
        1 => targets.remove(0),
        _ => format!("{{{}}}", targets.join(", ")),
    }
}

/// The name of a state for people to read.
pub fn plain_name(name: &str) -> String {
    crate::diagnostic::cut(name, MAX_NAME_CHARS)
}

pub fn textbook_label(label: &Label) -> String {
    if *label == Label::Epsilon { "ε".to_owned() } else { spelling::label(label, None) }
}

/// The heading of a column.
pub fn heading(label: &Label, style: TableStyle) -> String {
    match label {
        Label::Epsilon if style == TableStyle::Textbook => "ε".to_owned(),
        Label::Symbols(set) if spelling::items(set).len() > 1 => {
            format!("{{{}}}", spelling::items(set).join(", "))
        }
        _ => spelling::label(label, None),
    }
}

/// The symbols of each column for an automaton with these classes.
pub fn symbol_columns(classes: &Classes) -> Vec<SymbolSet> {
    if classes.alphabet().len() <= MAX_SINGLE_COLUMNS {
        classes.alphabet().iter().map(SymbolSet::single).collect()
    } else {
        classes.sets().to_vec()
    }
}

fn columns(diagram: &StateDiagram, budget: &Budget) -> Result<Vec<Label>, Limit> {
    let mut sets = Vec::new();
    let mut others = IndexSet::new();
    for edge in &diagram.edges {
        match &edge.label {
            Label::Symbols(set) => sets.push(set),
            other => _ = others.insert(other.clone()),
        }
    }
    let classes = Classes::separating(&diagram.alphabet, sets, budget)?;
    Ok(symbol_columns(&classes).into_iter().map(Label::Symbols).chain(others).collect())
}

/// The rows of the first `shown` states of `diagram`, which stands for an automaton of `total`
/// states. `None` if it would be too wide.
pub fn transitions(
    diagram: &StateDiagram,
    shown: usize,
    total: usize,
    style: TableStyle,
    budget: &Budget,
) -> Result<Option<Table>, Limit> {
    let columns = columns(diagram, budget)?;
    let outgoing = diagram.edges_by_state();
    if columns.len() > MAX_COLUMNS {
        return Ok(None);
    }
    let lists_targets = columns.iter().any(|column| !matches!(column, Label::Symbols(_)))
        || diagram.starts.len() != 1
        || first_clash(&diagram.edges).is_some();
    let name = |state| match style {
        TableStyle::Script => spelling::state(diagram.name(state)),
        TableStyle::Textbook => {
            plain_name(&spelling::textbook_state(diagram.name(state), !lists_targets))
        }
    };
    let target = |edge: &Edge| match diagram.kind {
        DiagramKind::Mealy => format!("{} / {}", name(edge.to), output(&edge.output, style)),
        DiagramKind::Acceptor | DiagramKind::Moore => name(edge.to),
    };
    let is_moore = diagram.kind == DiagramKind::Moore;
    let spell_heading = |label| match heading(label, style) {
        // Bare, this would head the outputs.
        text if is_moore && text.eq_ignore_ascii_case("output") => format!("'{text}'"),
        text => text,
    };
    let mut header = vec![String::new(), String::new()];
    header.extend(columns.iter().map(spell_heading));
    header.extend(is_moore.then(|| "output".to_owned()));
    let arrow = if style == TableStyle::Script { "->" } else { "→" };
    let row = |index: usize| {
        let state = StateId::new(index);
        let marks = match (diagram.starts.contains(&state), diagram.states[state].accepting) {
            (true, true) => format!("{arrow} *"),
            (true, false) => arrow.to_owned(),
            (false, true) => "*".to_owned(),
            (false, false) => String::new(),
        };
        let mut row = vec![marks, name(state)];
        for column in &columns {
            let edges = outgoing.row(state).iter().map(|&index| &diagram.edges[index]);
            let mut edges: Vec<_> = edges.filter(|edge| edge.label.covers(column)).collect();
            edges.sort_by_key(|edge| edge.to);
            edges.dedup_by_key(|edge| edge.to);
            row.push(cell(edges.into_iter().map(target).collect()));
        }
        if is_moore {
            row.push(output(
                &Vec::from_iter(diagram.states[state].output.iter().cloned().map(Emit::Symbol)),
                style,
            ));
        }
        row
    };
    Ok(Some(Table { stubs: 2, ..Table::new(header, total, shown, row) }))
}

fn output(output: &[Emit], style: TableStyle) -> String {
    if output.is_empty() && style == TableStyle::Textbook {
        "ε".to_owned()
    } else {
        spelling::output(output)
    }
}
