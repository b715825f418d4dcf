//! Writes DOT that Graphviz draws as a textbook would, and that reads back whole.

use super::escapes::quote;
use crate::automata::rewriting::{FreshNames, edges_in_order, with_some_start};
use crate::automata::{Budget, DiagramKind, Edge, Label, Limit, StateDiagram};
use crate::formats::output::OutputText;
use crate::spelling;
use crate::spelling::{block, kind_word};
use indexmap::IndexMap;

/// Up to this size of alphabet, listing the symbols is clearer than `any - {…}`.
const MAX_LISTED: usize = 32;

pub fn write(name: &str, diagram: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    let diagram = &*with_some_start(diagram);
    let ids: Vec<_> = diagram.states.iter().map(|state| quote(&state.name)).collect();
    let mut out = OutputText::new(budget);
    out.line(format_args!("digraph {} {{", quote(name)))?;
    // Graphviz ignores these two attributes.
    out.line(format_args!("  automaton={};", kind_word(diagram.kind)))?;
    out.line(format_args!("  alphabet={};", quote(&spelling::alphabet(&diagram.alphabet))))?;
    out.line("  rankdir=LR;\n  node [shape=circle];\n")?;

    for (state, id) in diagram.states.iter().zip(&ids) {
        let mut attributes = Vec::new();
        if state.accepting {
            attributes.push("shape=doublecircle".to_owned());
        }
        if diagram.kind == DiagramKind::Moore {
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
    let mut fresh_names = FreshNames::avoiding(&diagram.states);
    for &start in &diagram.starts {
        let marker = fresh_names.fresh("__start");
        out.line(format_args!("  {marker} [shape=none, label=\"\", width=0, height=0];"))?;
        out.line(format_args!("  {marker} -> {};", ids[start]))?;
    }

    let mut arrows: IndexMap<_, Vec<String>> = IndexMap::new();
    for edge in edges_in_order(diagram) {
        budget.tick(64)?;
        arrows.entry((edge.from, edge.to)).or_default().push(quote(&label(&edge, diagram)));
    }
    let separator = if diagram.kind == DiagramKind::Mealy { "\\n" } else { ", " };
    for ((from, to), quoted) in arrows {
        let parts: Vec<_> = quoted.iter().map(|part| &part[1..part.len() - 1]).collect();
        let (from, to) = (&ids[from], &ids[to]);
        out.line(format_args!("  {from} -> {to} [label=\"{}\"];", parts.join(separator)))?;
    }
    out.line("}")?;
    Ok(out.text)
}

fn label(edge: &Edge, diagram: &StateDiagram) -> String {
    let input = match &edge.label {
        Label::Symbols(_) if diagram.alphabet.len() > MAX_LISTED => {
            block::label(&edge.label, diagram)
        }
        label => with_epsilon(spelling::label(label, None)),
    };
    match diagram.kind {
        DiagramKind::Mealy => format!("{input} / {}", with_epsilon(spelling::output(&edge.output))),
        DiagramKind::Acceptor | DiagramKind::Moore => input,
    }
}

fn with_epsilon(spelt: String) -> String {
    if spelt == "eps" { "ε".to_owned() } else { spelt }
}
