//! Writes a graph as a `.fa` block, laid out as a person would.

use crate::automata::rewriting::{edges_in_order, first_clash, mentioned, with_some_start};
use crate::automata::{
    Budget, DiagramKind, Edge, Emit, Label, Limit, MAX_POSITION, State, StateDiagram, StateId,
    weighted,
};
use crate::spelling;
use crate::spelling::RESERVED_WORDS;
use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthStr;

/// A cell wider than this sticks out, and does not push its whole column aside.
const MAX_COLUMN: usize = 24;

/// With short names, a line of positions then fits beside a drawing.
pub const POSITIONS_PER_LINE: usize = 3;

/// A script that declares the alphabet and defines the automaton.
pub fn script(name: &str, diagram: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    let lines = diagram.states.len() + diagram.edges.len();
    let ends = diagram.edges.iter().flat_map(|edge| [edge.from, edge.to]);
    let name_bytes = ends.map(|state| diagram.name(state).len()).fold(0, usize::saturating_add);
    budget.tick(lines.saturating_mul(64))?;
    budget.check_size(0, weighted([(lines, 3 * size_of::<Edge>()), (name_bytes, 3)]))?;
    Ok(format!("{}\n\n{}\n", alphabet_line(diagram), block(name, diagram, Vec::new(), true)))
}

/// The block alone, with its own `alphabet` line, no positions and no final line end.
pub fn fa_block(name: &str, diagram: &StateDiagram) -> String {
    block(name, diagram, vec![alphabet_line(diagram)], false)
}

/// Like [`fa_block`], for a place where its alphabet is in force.
#[cfg(any(feature = "web", test))]
pub fn bare_block(name: &str, diagram: &StateDiagram) -> String {
    block(name, diagram, Vec::new(), false)
}

/// `p @ (100, 50)`, to the nearest pixel that can be read back. `state` is already spelt.
pub fn position(state: &str, (x, y): (f64, f64)) -> String {
    let pixel = |at: f64| at.round().clamp(1.0 - MAX_POSITION, MAX_POSITION - 1.0) as i64;
    format!("{state} @ ({}, {})", pixel(x), pixel(y))
}

/// What stands on all edges from one state to another: `a, b`, or `a / 0; b / 1`.
#[cfg(any(feature = "web", test))]
pub fn label_between(diagram: &StateDiagram, from: StateId, to: StateId) -> String {
    let edges = diagram.edges.iter().filter(|edge| edge.from == from && edge.to == to);
    let between = StateDiagram { edges: edges.cloned().collect(), ..StateDiagram::default() };
    let is_mealy = diagram.kind == DiagramKind::Mealy;
    let spelt = |edge: &Edge| match label(&edge.label, diagram) {
        label if is_mealy => format!("{label} / {}", spelling::output(&edge.output)),
        label => label,
    };
    Vec::from_iter(between.merged_edges().iter().map(spelt)).join(if is_mealy {
        "; "
    } else {
        ", "
    })
}

fn alphabet_line(diagram: &StateDiagram) -> String {
    format!("alphabet {}", spelling::alphabet(&diagram.alphabet))
}

fn block(
    name: &str,
    diagram: &StateDiagram,
    mut lines: Vec<String>,
    with_positions: bool,
) -> String {
    let diagram = &*with_some_start(diagram);
    let edges = edges_in_order(diagram);
    let names: Vec<_> = diagram.states.iter().map(|state| spelling::state(&state.name)).collect();
    let mut list = |keyword: &str, states: Vec<StateId>| {
        let listed: Vec<_> = states.into_iter().map(|state| &*names[state]).collect();
        lines.extend((!listed.is_empty()).then(|| format!("{keyword} {}", listed.join(", "))));
    };
    if diagram.kind != DiagramKind::Moore && mentioned(diagram, &edges).contains(&false) {
        list("states", diagram.state_ids().collect());
    }
    list("start", diagram.starts.clone());
    list("accept", diagram.state_ids().filter(|&id| diagram.states[id].accepting).collect());

    let name_width = column_width(names.iter());
    if diagram.kind == DiagramKind::Moore {
        for (state, name) in diagram.states.iter().zip(&names) {
            lines.push(format!("{} / {}", padded(name, name_width), moore_output(state)));
        }
    }
    let labels: Vec<_> = edges.iter().map(|edge| label(&edge.label, diagram)).collect();
    let label_width = column_width(labels.iter());
    for (edge, label) in edges.iter().zip(labels) {
        let [from, to] = [edge.from, edge.to].map(|end| padded(&names[end], name_width));
        lines.push(if diagram.kind == DiagramKind::Mealy {
            let label = padded(&label, label_width);
            let output = spelling::output(&edge.output);
            format!("{from} -> {to} : {label} / {output}")
        } else {
            format!("{from} -> {to} : {label}")
        });
    }
    if with_positions {
        let placed = diagram.states.iter().zip(&names);
        let positions: Vec<_> =
            placed.filter_map(|(state, name)| Some(position(name, state.position?))).collect();
        lines.extend(positions.chunks(POSITIONS_PER_LINE).map(|line| line.join(", ")));
    }
    format!("{} {} {{\n  {}\n}}", keyword(diagram, &edges), identifier(name), lines.join("\n  "))
}

/// Only a label with most of the alphabet is worth comparing with the whole of it.
pub fn label(label: &Label, diagram: &StateDiagram) -> String {
    let is_most = matches!(label, Label::Symbols(set) if 2 * set.len() > diagram.alphabet.len());
    spelling::label(label, is_most.then_some(&diagram.alphabet))
}

pub fn moore_output(state: &State) -> String {
    spelling::output(&state.output.iter().cloned().map(Emit::Symbol).collect::<Vec<_>>())
}

fn keyword(diagram: &StateDiagram, merged: &[Edge]) -> &'static str {
    let width = |edge: &Edge| match &edge.label {
        Label::Symbols(set) => Some(set.len() as u64),
        _ => None,
    };
    match (diagram.kind, merged.iter().map(width).sum::<Option<u64>>()) {
        (DiagramKind::Moore, _) => "moore",
        (DiagramKind::Mealy, _) => "mealy",
        (_, Some(moves)) if diagram.starts.len() == 1 && first_clash(merged).is_none() => {
            let is_complete = moves == diagram.states.len() as u64 * diagram.alphabet.len() as u64;
            if is_complete { "dfa" } else { "partial dfa" }
        }
        _ => "nfa",
    }
}

/// The nearest thing to `name`, often a file's, that can name a value.
pub fn identifier(name: &str) -> String {
    let legal = |c| spelling::is_name_continue(c) && !spelling::needs_escape(c);
    let name: String = name.nfc().map(|c| if legal(c) { c } else { '_' }).collect();
    if name.chars().all(|c| c == '_') {
        "Automaton".to_owned()
    } else if !name.starts_with(spelling::is_name_start) {
        format!("A_{name}")
    } else if RESERVED_WORDS.into_iter().chain(["ε", "ϵ", "λ", "Σ"]).any(|word| word == name) {
        name + "_"
    } else {
        name
    }
}

fn column_width<'a>(cells: impl Iterator<Item = &'a String>) -> usize {
    cells.map(|cell| cell.width()).filter(|&width| width <= MAX_COLUMN).max().unwrap_or(0)
}

fn padded(cell: &str, width: usize) -> String {
    cell.to_owned() + &" ".repeat(width.saturating_sub(cell.width()))
}
