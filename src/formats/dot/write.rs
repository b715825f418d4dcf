//! Writes DOT that Graphviz draws as a textbook would, and that reads back whole.

use super::escapes::quote;
use crate::automata::rewriting::{FreshNames, edges_in_order, with_some_start};
use crate::automata::{Budget, DiagramKind, Edge, Label, Limit, StateDiagram};
use crate::formats::output::OutputText;
use crate::spelling;
use crate::spelling::block;
use indexmap::IndexMap;

/// Up to this size of alphabet, listing the symbols is clearer than `any - {…}`.
const MAX_LISTED: usize = 32;

pub fn write(name: &str, graph: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    let graph = &*with_some_start(graph);
    let ids: Vec<_> = graph.states.iter().map(|state| quote(&state.name)).collect();
    let kind = match graph.kind {
        DiagramKind::Acceptor => "acceptor",
        DiagramKind::Mealy => "mealy",
        DiagramKind::Moore => "moore",
    };
    let mut out = OutputText::new(budget);
    out.line(format_args!("digraph {} {{", quote(name)))?;
    // Graphviz ignores these two attributes.
    out.line(format_args!("  automaton={kind};"))?;
    out.line(format_args!("  alphabet={};", quote(&spelling::alphabet(&graph.alphabet))))?;
    out.line("  rankdir=LR;\n  node [shape=circle];\n")?;

    for (state, id) in graph.states.iter().zip(&ids) {
        let mut attributes = Vec::new();
        if state.accepting {
            attributes.push("shape=doublecircle".to_owned());
        }
        if graph.kind == DiagramKind::Moore {
            let label = format!("{} / {}", state.name, with_epsilon(block::moore_output(state)));
            attributes.push(format!("label={}", quote(&label)));
        } else if state.name.starts_with('%') {
            // Graphviz takes such an id for one of its own, and would show another.
            attributes.push(format!("label={id}"));
        }
        attributes.extend(state.position.map(|(x, y)| format!("pos=\"{x:.0},{:.0}\"", 0.0 - y)));
        match attributes.join(", ") {
            list if list.is_empty() => out.line(format_args!("  {id};"))?,
            list => out.line(format_args!("  {id} [{list}];"))?,
        }
    }
    out.line("")?;
    let mut fresh_names = FreshNames::avoiding(&graph.states);
    for &start in &graph.starts {
        let marker = fresh_names.fresh("__start");
        out.line(format_args!("  {marker} [shape=none, label=\"\", width=0, height=0];"))?;
        out.line(format_args!("  {marker} -> {};", ids[start]))?;
    }

    let mut arrows: IndexMap<_, Vec<String>> = IndexMap::new();
    for edge in edges_in_order(graph) {
        budget.tick(64)?;
        arrows.entry((edge.from, edge.to)).or_default().push(quote(&label(&edge, graph)));
    }
    let separator = if graph.kind == DiagramKind::Mealy { "\\n" } else { ", " };
    for ((from, to), quoted) in arrows {
        let parts: Vec<_> = quoted.iter().map(|part| &part[1..part.len() - 1]).collect();
        let (from, to) = (&ids[from], &ids[to]);
        out.line(format_args!("  {from} -> {to} [label=\"{}\"];", parts.join(separator)))?;
    }
    out.line("}")?;
    Ok(out.text)
}

fn label(edge: &Edge, graph: &StateDiagram) -> String {
    let input = match &edge.label {
        Label::Symbols(_) if graph.alphabet.len() > MAX_LISTED => block::label(&edge.label, graph),
        label => with_epsilon(spelling::label(label, None)),
    };
    match graph.kind {
        DiagramKind::Mealy => format!("{input} / {}", with_epsilon(spelling::output(&edge.output))),
        _ => input,
    }
}

fn with_epsilon(spelt: String) -> String {
    if spelt == "eps" { "ε".to_owned() } else { spelt }
}
