//! Writes AT&T text with both symbols on each arc, and the start as state 0 and on the first line:
//! the one form that foma and OpenFst read alike.

use super::symbols::{EPSILONS, spell};
use crate::automata::rewriting::{mentioned, with_one_start, without_words};
use crate::automata::{
    Budget, DiagramKind, Edge, Label, StateDiagram, StateId, Symbol, Word, emitted,
};
use crate::formats::messages::{FormatError, cannot_hold};
use crate::formats::output::{OutputText, spelt_out};

const FORMAT: &str = "AT&T text";

pub fn write(diagram: &StateDiagram, budget: &Budget) -> Result<String, FormatError> {
    if diagram.kind == DiagramKind::Moore {
        return Err(cannot_hold(FORMAT, "a Moore machine"));
    }
    let diagram = &*without_words(with_one_start(diagram), |_| false);
    let is_mealy = diagram.kind == DiagramKind::Mealy;
    let start = diagram.starts[0];
    let number = |state: StateId| {
        if state == start { 0 } else { state.index() + usize::from(state < start) }
    };

    // Foma takes any shorter line for an accepting state, so a state that needs a line only to
    // exist, or to come first, gets an ε loop.
    let mut edges = diagram.merged_edges();
    let mut has_line = mentioned(diagram, &edges);
    has_line[start] =
        diagram.states[start].accepting || edges.iter().any(|edge| edge.from == start);
    let bare = diagram.state_ids().filter(|&state| !is_mealy && !has_line[state]);
    edges.extend(bare.map(|state| Edge::new(state, state, Label::Epsilon)));
    edges.sort_by_key(|edge| number(edge.from));

    let mut out = OutputText::new(budget);
    let accepts = |&state: &StateId| is_mealy || diagram.states[state].accepting;
    let mut finals: Vec<_> = diagram.state_ids().filter(accepts).map(number).collect();
    finals.sort_unstable();
    if edges.first().is_none_or(|edge| edge.from != start) {
        out.line(finals.remove(0))?;
    }
    let mut translates = false;
    for edge in &edges {
        let (from, to) = (number(edge.from), number(edge.to));
        let Label::Symbols(set) = &edge.label else {
            out.line(format_args!("{from}\t{to}\t{0}\t{0}", EPSILONS[0]))?;
            continue;
        };
        for symbol in spelt_out(set, FORMAT)? {
            let input = column(std::slice::from_ref(&symbol))?;
            let written = || column(&emitted(&edge.output, &symbol).collect::<Word>());
            let output = if is_mealy { written()? } else { input.clone() };
            translates |= input != output;
            // A number in the last column could be taken for a weight.
            let weight = if is_mealy && output.parse::<f64>().is_ok() { "\t0" } else { "" };
            out.line(format_args!("{from}\t{to}\t{input}\t{output}{weight}"))?;
        }
    }
    if is_mealy && !translates {
        let what = "a Mealy machine that only copies its input, for that is an automaton there";
        return Err(cannot_hold(FORMAT, what));
    }
    finals.into_iter().try_for_each(|state| out.line(state))?;
    Ok(out.text)
}

fn column(word: &[Symbol]) -> Result<String, FormatError> {
    match word {
        [] => Ok(EPSILONS[0].to_owned()),
        [Symbol::Name(name)] if name.is_empty() => Err(cannot_hold(FORMAT, "the symbol `''`")),
        [symbol] => Ok(spell(symbol)),
        _ => Err(cannot_hold(FORMAT, "an output of several symbols")),
    }
}
