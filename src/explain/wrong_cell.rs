//! The first wrong cell of a construction that was done by hand, in words.

use super::structure::redundancy;
use super::tables::cell;
use crate::automata::follows::{Construction, TableCheck, WrongCell};
use crate::automata::{Budget, Label, Limit, NamedAutomaton, StateDiagram, StateId};
use crate::diagnostic::backticked;
use crate::ir::BlockLayout;
use crate::source::Span;
use crate::spelling;

pub struct CellReport {
    /// Which cell it is.
    pub place: String,
    /// What belongs there, to follow that.
    pub remedy: String,
}

/// A state of the construction as the hand-made table calls it, or else by its set or pair.
fn known_name<'a>(
    state: StateId,
    given: &'a StateDiagram,
    wanted: &'a Construction,
    check: &TableCheck,
) -> Option<&'a str> {
    let structured = wanted.names[state].first().filter(|name| name.starts_with(['{', '(', '∅']));
    check.rows[state].map(|row| given.name(row)).or(structured.map(String::as_str))
}

pub fn describe(
    wrong: &WrongCell,
    given: &StateDiagram,
    wanted: &Construction,
    check: &TableCheck,
) -> CellReport {
    let due_in_words = |due: &[StateId]| {
        let names: Vec<_> = due
            .iter()
            .filter_map(|&state| known_name(state, given, wanted, check))
            .map(str::to_owned)
            .collect();
        match (due.len() - names.len(), names.is_empty()) {
            (0, true) => "nothing".to_owned(),
            (0, false) => backticked(&cell(names)),
            (1, true) => "a new state".to_owned(),
            (new, true) => format!("{new} new states"),
            (new, false) => format!("{} and {new} more, new", backticked(&cell(names))),
        }
    };
    match wrong {
        WrongCell::Start { due } => CellReport {
            place: "the start".to_owned(),
            remedy: format!("should be {}", due_in_words(due)),
        },
        WrongCell::Acceptance { row } => CellReport {
            place: format!("the mark of {}", backticked(given.name(*row))),
            remedy: format!(
                "should be {}accepting",
                if given.states[*row].accepting { "not " } else { "" }
            ),
        },
        WrongCell::Targets { row, column, found, due } => {
            let column = if *column == Label::Epsilon {
                "ε".to_owned()
            } else {
                spelling::label(column, None)
            };
            let found = cell(found.iter().map(|&state| given.name(state).to_owned()).collect());
            let instead =
                if found == "-" { String::new() } else { format!(", not {}", backticked(&found)) };
            CellReport {
                place: format!(
                    "the cell of {} on {}",
                    backticked(given.name(*row)),
                    backticked(&column)
                ),
                remedy: format!("should be {}{instead}", due_in_words(due)),
            }
        }
    }
}

pub fn span_of(wrong: &WrongCell, given: &StateDiagram, layout: &BlockLayout) -> Span {
    match wrong {
        WrongCell::Start { .. } => layout.start_place(given.starts[0]),
        WrongCell::Acceptance { row } => layout.states[*row],
        WrongCell::Targets { row, column, .. } => layout.places_on(*row, column, given)[0],
    }
}

/// That two states of a minimization have yet to merge, which says more than any one cell does.
pub fn unmerged(
    given: &NamedAutomaton,
    wanted: &Construction,
    budget: &Budget,
) -> Result<Option<String>, Limit> {
    if !wanted.minimizes
        || !given.is_deterministic()
        || given.state_count() <= wanted.diagram.states.len()
    {
        return Ok(None);
    }
    let pair = redundancy(given, budget)?.filter(|flaw| flaw.states.len() == 2);
    Ok(pair.map(|flaw| format!("{}, so they must merge", flaw.sentence)))
}
