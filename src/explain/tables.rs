//! Transition tables.

use super::document::Table;
use crate::automata::{
    Budget, Classes, DiagramKind, Edge, Emit, Label, Limit, StateDiagram, StateId, SymbolSet,
};
use crate::spelling;
use indexmap::IndexSet;

/// Up to this many symbols each has a column, as in a textbook; past it, those that behave alike share one.
const MAX_SINGLE_COLUMNS: usize = 8;

/// A table with more columns is listed edge by edge instead.
const MAX_COLUMNS: usize = 40;

/// Names of states that are made of many others can be of any length.
const MAX_NAME_CHARS: usize = 200;

/// Whether a table is for a script to read back, or only for people.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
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

/// The heading of a column.
pub fn heading(label: &Label, style: Style) -> String {
    match label {
        Label::Epsilon if style == Style::Textbook => "ε".to_owned(),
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

fn columns(graph: &StateDiagram, budget: &Budget) -> Result<Vec<Label>, Limit> {
    let (mut sets, mut others) = (Vec::new(), IndexSet::new());
    for edge in &graph.edges {
        match &edge.label {
            Label::Symbols(set) => sets.push(set),
            other => _ = others.insert(other.clone()),
        }
    }
    let classes = Classes::separating(&graph.alphabet, sets, budget)?;
    Ok(symbol_columns(&classes).into_iter().map(Label::Symbols).chain(others).collect())
}

/// The rows of the first `shown` states of `graph`, which stands for an automaton of `total` states.
/// `None` if it would be too wide.
pub fn transitions(
    graph: &StateDiagram,
    shown: usize,
    total: usize,
    style: Style,
    budget: &Budget,
) -> Result<Option<Table>, Limit> {
    let (columns, outgoing) = (columns(graph, budget)?, graph.edges_by_state());
    if columns.len() > MAX_COLUMNS {
        return Ok(None);
    }
    let name = |state| {
        if style == Style::Script {
            spelling::state(graph.name(state))
        } else {
            plain_name(graph.name(state))
        }
    };
    let target = |edge: &Edge| match graph.kind {
        DiagramKind::Mealy => format!("{} / {}", name(edge.to), output(&edge.output, style)),
        _ => name(edge.to),
    };
    let is_moore = graph.kind == DiagramKind::Moore;
    let headings = columns
        .iter()
        .map(|label| heading(label, style))
        .chain(is_moore.then(|| "output".to_owned()));
    let mut table = Table::new(
        [String::new(), String::new()].into_iter().chain(headings),
        total,
        shown,
        |row| {
            let (id, state) = (StateId::new(row), &graph.states[row]);
            let arrow = if style == Style::Script { "->" } else { "→" };
            let marks: Vec<_> =
                [graph.starts.contains(&id).then_some(arrow), state.accepting.then_some("*")]
                    .into_iter()
                    .flatten()
                    .collect();
            let cells = columns.iter().map(|column| {
                let edges = outgoing.row(id).iter().map(|&index| &graph.edges[index]);
                let reads = |edge: &&Edge| match (&edge.label, column) {
                    (Label::Symbols(set), Label::Symbols(heading)) => heading.is_subset(set),
                    (label, heading) => label == heading,
                };
                let mut edges: Vec<_> = edges.filter(reads).collect();
                edges.sort_by_key(|edge| edge.to);
                edges.dedup_by_key(|edge| edge.to);
                cell(edges.into_iter().map(target).collect())
            });
            let written = is_moore.then(|| {
                output(&Vec::from_iter(state.output.iter().cloned().map(Emit::Symbol)), style)
            });
            [marks.join(" "), name(id)].into_iter().chain(cells).chain(written).collect()
        },
    );
    table.stubs = 2;
    Ok(Some(table))
}

fn output(output: &[Emit], style: Style) -> String {
    if output.is_empty() && style == Style::Textbook {
        "ε".to_owned()
    } else {
        spelling::output(output)
    }
}
