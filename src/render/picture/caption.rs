//! What is written on states and edges: `.fa`'s spelling, with a textbook's signs and fewer quotes.

use crate::automata::{DiagramKind, Edge, Emit, Label, State, StateDiagram, SymbolSet};
use crate::spelling;

/// `q0`, or `q0 / 1` in a Moore machine.
pub fn of_state(diagram: &StateDiagram, state: &State) -> String {
    let name = spelling::printable(&state.name);
    if diagram.kind != DiagramKind::Moore {
        return name;
    }
    let written: Vec<_> = state.output.iter().cloned().map(Emit::Symbol).collect();
    format!("{name} / {}", output(diagram, &written))
}

/// The paragraphs for edges with the same ends: one list, or one for each Mealy output.
pub fn of_edges(diagram: &StateDiagram, edges: &[Edge]) -> Vec<String> {
    let reads = edges.iter().map(|edge| label(diagram, &edge.label));
    if diagram.kind == DiagramKind::Mealy {
        let with_output =
            |(read, edge): (_, &Edge)| format!("{read} / {}", output(diagram, &edge.output));
        reads.zip(edges).map(with_output).collect()
    } else {
        vec![reads.collect::<Vec<_>>().join(",")]
    }
}

fn label(diagram: &StateDiagram, label: &Label) -> String {
    match label {
        Label::Epsilon => "ε".to_owned(),
        Label::Symbols(set) => symbols(diagram, set),
        Label::Word(word) => unquoted(diagram, spelling::word(word)),
    }
}

fn symbols(diagram: &StateDiagram, set: &SymbolSet) -> String {
    let list = |items: Vec<String>| {
        items.into_iter().map(|item| unquoted(diagram, item)).collect::<Vec<_>>().join(",")
    };
    match spelling::exceptions(set, &diagram.alphabet) {
        Some(excepted) if excepted.is_empty() => "Σ".to_owned(),
        Some(excepted) => format!("Σ−{{{}}}", list(excepted)),
        None => list(spelling::items(set)),
    }
}

fn output(diagram: &StateDiagram, output: &[Emit]) -> String {
    if output.is_empty() { "ε".to_owned() } else { unquoted(diagram, spelling::output(output)) }
}

/// Drops the quotes of `'+'` and `"ab"`, but not where the bare text could mean something else.
fn unquoted(diagram: &StateDiagram, spelled: String) -> String {
    let inside = |quote| spelled.strip_prefix(quote)?.strip_suffix(quote);
    let is_plain_sign = |sign: &&str| match sign.as_bytes() {
        b"/" => diagram.kind == DiagramKind::Acceptor,
        [only] => only.is_ascii_punctuation() && !b",.{}\"`".contains(only),
        _ => false,
    };
    let is_plain_word = |word: &&str| {
        word.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && *word != "same"
            && diagram.alphabet.names().is_empty()
    };
    let bare = inside('\'').filter(is_plain_sign).or(inside('"').filter(is_plain_word));
    bare.unwrap_or(&spelled).to_owned()
}
