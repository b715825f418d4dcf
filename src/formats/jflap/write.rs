//! Writes automata and machines in the layout of JFLAP 7.

use super::xml::{FORMAT, char_of, document, escape};
use crate::automata::rewriting::{edges_in_order, with_one_start, without_words};
use crate::automata::{
    Budget, DiagramKind, Edge, Label, StateDiagram, StateId, Symbol, SymbolSet, Word, emitted,
};
use crate::formats::messages::FormatError;
use crate::formats::output::{OutputText, spelt_out};

/// Only JFLAP's simulators know ranges, so narrower ones get an edge for each symbol.
const MIN_RANGE: usize = 128;

/// JFLAP shows nothing at negative coordinates, and draws the start marker to the left.
const MARGIN: f64 = 50.0;
/// Room for a state and a label between neighbours.
const GRID_STEP: f64 = 130.0;

pub fn write(diagram: &StateDiagram, budget: &Budget) -> Result<String, FormatError> {
    // Other words could be taken for ranges, lists or regexes.
    let is_plain = |symbol: &Symbol| matches!(symbol, Symbol::Char(c) if c.is_ascii_alphanumeric());
    let diagram = &*without_words(with_one_start(diagram), |word| word.iter().all(is_plain));
    let mut out = OutputText::new(budget);
    out.line("\t<automaton>")?;
    for ((id, state), (x, y)) in StateId::enumerate(&diagram.states).zip(positions(diagram)) {
        out.line(format_args!("\t\t<state id=\"{id}\" name=\"{}\">", escape(&state.name)?))?;
        out.line(format_args!("\t\t\t<x>{x:.1}</x>\n\t\t\t<y>{y:.1}</y>"))?;
        if diagram.starts == [id] {
            out.line("\t\t\t<initial/>")?;
        }
        if state.accepting {
            out.line("\t\t\t<final/>")?;
        }
        if diagram.kind == DiagramKind::Moore {
            out.line(element("output", &text_of(&state.output)?)?)?;
        }
        out.line("\t\t</state>")?;
    }
    for edge in edges_in_order(diagram) {
        for read in labels(&edge.label, diagram.kind)? {
            let Edge { from, to, .. } = edge;
            out.line("\t\t<transition>")?;
            out.line(format_args!("\t\t\t<from>{from}</from>\n\t\t\t<to>{to}</to>"))?;
            out.line(element("read", &read)?)?;
            let output: Option<Word> = match diagram.kind {
                DiagramKind::Acceptor => None,
                DiagramKind::Mealy => Some(emitted(&edge.output, &Symbol::new(&read)).collect()),
                // JFLAP loads a state's output from the edges into it.
                DiagramKind::Moore => Some(diagram.states[to].output.clone()),
            };
            if let Some(output) = output {
                out.line(element("transout", &text_of(&output)?)?)?;
            }
            out.line("\t\t</transition>")?;
        }
    }
    out.line("\t</automaton>")?;
    let kind = match diagram.kind {
        DiagramKind::Acceptor => "fa",
        DiagramKind::Mealy => "mealy",
        DiagramKind::Moore => "moore",
    };
    Ok(document(kind, &out.text))
}

fn element(tag: &str, text: &str) -> Result<String, FormatError> {
    Ok(match text {
        "" => format!("\t\t\t<{tag}/>"),
        _ => format!("\t\t\t<{tag}>{}</{tag}>", escape(text)?),
    })
}

fn text_of(word: &[Symbol]) -> Result<String, FormatError> {
    word.iter().map(char_of).collect()
}

/// The text of each of JFLAP's edges for `label`.
fn labels(label: &Label, kind: DiagramKind) -> Result<Vec<String>, FormatError> {
    let set = match label {
        Label::Epsilon => return Ok(vec![String::new()]),
        Label::Word(word) => return Ok(vec![text_of(word)?]),
        Label::Symbols(set) => set,
    };
    // The ends of a range are 16-bit characters in JFLAP, and machines have no ranges.
    let has_ranges = kind == DiagramKind::Acceptor;
    let is_wide = |&(first, last): &(char, char)| {
        has_ranges && last <= '\u{FFFF}' && SymbolSet::range(first, last).len() >= MIN_RANGE
    };
    let mut texts = Vec::new();
    let mut rest = set.clone();
    for (first, last) in set.ranges().filter(is_wide) {
        texts.push(format!("[{first}-{last}]"));
        rest = rest.difference(&SymbolSet::range(first, last));
    }
    for symbol in spelt_out(&rest, FORMAT)? {
        texts.push(match char_of(&symbol)? {
            '[' if has_ranges => "[[-[]".to_owned(),
            other => other.to_string(),
        });
    }
    Ok(texts)
}

/// Each state's own position, or one in a grid below those; all moved into view if need be.
fn positions(diagram: &StateDiagram) -> Vec<(f64, f64)> {
    let given = || diagram.states.iter().filter_map(|state| state.position);
    let shift = |lowest: f64| if lowest < 0.0 { MARGIN - lowest } else { 0.0 };
    let right = shift(given().map(|(x, _)| x).fold(0.0, f64::min));
    let down = shift(given().map(|(_, y)| y).fold(0.0, f64::min));
    let grid_top = given().map(|(_, y)| y + down + GRID_STEP).fold(2.0 * MARGIN, f64::max);
    let columns = diagram.states.len().isqrt() + 1;
    let place = |index: usize| match diagram.states[index].position {
        Some((x, y)) => (x + right, y + down),
        None => {
            let (column, row) = ((index % columns) as f64, (index / columns) as f64);
            (2.0 * MARGIN + GRID_STEP * column, grid_top + GRID_STEP * row)
        }
    };
    (0..diagram.states.len()).map(place).collect()
}
