//! The first wrong cell of a construction that was done by hand, in words.

use super::runs::shown_word;
use super::structure::redundancy;
use super::tables::{cell, textbook_label};
use crate::automata::assembly::Joining;
use crate::automata::follows::{
    CellReason, CellScore, Closing, Construction, FormVariant, Recipe, TableCheck, WrongCell,
    check_table, find_reason,
};
use crate::automata::{Budget, Limit, NamedAutomaton, StateDiagram, StateId};
use crate::diagnostic::{backticked, counted};
use crate::ir::BlockLayout;
use crate::source::Span;
use crate::spelling;
use std::sync::Arc;

/// The search for a reason is optional, so it takes at most this many steps.
const REASON_STEPS: u64 = 20_000_000;

/// How a table that was made by hand differs from its construction.
pub struct TableReport {
    pub given: Arc<StateDiagram>,
    pub score: CellScore,
    /// Like `5 of 6 cells`, of those that are right.
    pub count: String,
    pub cell: WrongCell,
    /// Which cell is the first that is wrong.
    pub place: String,
    /// What belongs there, to follow that.
    pub remedy: String,
    /// The nearest standard form, if the construction has several.
    pub form: Option<&'static str>,
    /// Why the cell is wrong, in terms of the automata that the construction works on.
    /// None is sought if `unmerged` says it.
    pub reason: Option<String>,
    /// That two states of a minimization have yet to merge, which says more than any one cell does.
    pub unmerged: Option<String>,
}

fn form_name(method: FormVariant) -> &'static str {
    match method {
        FormVariant::Closing(Closing::Before) => "\"close, then move\"",
        FormVariant::Closing(Closing::BothWithStartAccepting) => {
            "\"close, move, close\", in which only a start becomes accepting"
        }
        FormVariant::Closing(Closing::BothWithClosuresAccepting) => {
            "\"close, move, close\", in which a state accepts if its closure does"
        }
        FormVariant::Closing(Closing::After) => "\"move, then close\"",
        FormVariant::Joining(Joining::Edges) => "Thompson's, with an ε edge for each concatenation",
        FormVariant::Joining(Joining::Merging) => {
            "Thompson's, in which a concatenation merges two states"
        }
        FormVariant::Joining(Joining::Sipser) => {
            "Sipser's, in which a union or star adds only a start"
        }
    }
}

/// A state of the construction as the hand-made table calls it, or else by its set or pair.
fn known_name<'a>(
    state: StateId,
    given: &'a StateDiagram,
    check: &'a TableCheck,
) -> Option<&'a str> {
    let structured =
        check.form.names[state].first().filter(|name| name.starts_with(['{', '(', '∅']));
    check.rows[state].map(|row| given.name(row)).or(structured.map(String::as_str))
}

fn place_and_remedy(
    wrong: &WrongCell,
    given: &StateDiagram,
    check: &TableCheck,
) -> (String, String) {
    let due_in_words = |due: &[StateId]| {
        let names: Vec<_> = due
            .iter()
            .filter_map(|&state| known_name(state, given, check))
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
        WrongCell::Start { due } => {
            ("the start".to_owned(), format!("should be {}", due_in_words(due)))
        }
        WrongCell::Acceptance { row, .. } => {
            let negation = if given.states[*row].accepting { "not " } else { "" };
            let place = format!("the mark of {}", backticked(given.name(*row)));
            (place, format!("should be {negation}accepting"))
        }
        WrongCell::Targets { row, column, found, due, .. } => {
            let column = textbook_label(column);
            let found = cell(found.iter().map(|&state| given.name(state).to_owned()).collect());
            let instead =
                if found == "-" { String::new() } else { format!(", not {}", backticked(&found)) };
            let row = backticked(given.name(*row));
            let place = format!("the cell of {row} on {}", backticked(&column));
            (place, format!("should be {}{instead}", due_in_words(due)))
        }
    }
}

fn reason_in_words(reason: &CellReason, given: &StateDiagram) -> String {
    let code = |name: &String| backticked(name);
    match reason {
        CellReason::StartClosure { start, member } => {
            format!("the ε-closure of the start {} also has {}", code(start), code(member))
        }
        CellReason::Path { before, from, column, to, after } => {
            let mover = match before {
                Some(before) => {
                    format!("the ε-closure of {} has {}, which", code(before), code(from))
                }
                None => code(from),
            };
            let closure = after.as_ref().map_or(String::new(), |after| {
                format!(", and the ε-closure of {} also has {}", code(to), code(after))
            });
            format!(
                "{mover} goes to {} on {}{closure}",
                code(to),
                code(&spelling::label(column, None))
            )
        }
        CellReason::Stray(state) => {
            format!("no member of the row leads to {} on this symbol", code(state))
        }
        CellReason::AcceptingMember(Some(member)) => {
            format!("the member {} is accepting", code(member))
        }
        CellReason::AcceptingMember(None) => "no member of the set is accepting".to_owned(),
        CellReason::AcceptingClosure(Some(member)) => {
            format!("the ε-closure of the state has {}, which is accepting", code(member))
        }
        CellReason::AcceptingClosure(None) => {
            "the ε-closure of the state has no accepting state".to_owned()
        }
        CellReason::Components(components) => {
            let clause = |(name, accepts): &(String, bool)| {
                format!("{} is {}accepting", code(name), if *accepts { "" } else { "not " })
            };
            format!("in the pair, {}", Vec::from_iter(components.iter().map(clause)).join(", and "))
        }
        CellReason::MergedStates { row, members, word } => {
            let [first, second] = members.each_ref().map(code);
            let row = backticked(given.name(*row));
            format!(
                "the state {row} merges too much: {} is accepted from {first}, but not from {second}",
                shown_word(word)
            )
        }
        CellReason::MergedWords { row, words, suffix } => {
            let [first, second] = words.each_ref().map(|word| shown_word(word));
            let [inside, outside] =
                words.each_ref().map(|word| shown_word(&[&word[..], suffix].concat()));
            let row = backticked(given.name(*row));
            format!(
                "the words {first} and {second} both lead to {row}, but {inside} is in the language and {outside} is not"
            )
        }
    }
}

impl TableReport {
    /// There is none if the table is right.
    pub fn of(
        automaton: &NamedAutomaton,
        wanted: &Construction,
        budget: &Budget,
    ) -> Result<Option<TableReport>, Limit> {
        let given = automaton.to_diagram(budget)?;
        let check = check_table(&given, wanted, budget)?;
        let Some(cell) = check.first_wrong.clone() else { return Ok(None) };
        let (place, remedy) = place_and_remedy(&cell, &given, &check);
        let is_too_large = matches!(wanted.recipe, Recipe::Minimization(_))
            && automaton.is_deterministic()
            && automaton.state_count() > wanted.diagram.states.len();
        let twins = if is_too_large { redundancy(automaton, budget)? } else { None };
        let twins = twins.filter(|flaw| flaw.states.len() == 2);
        let reason = match twins {
            Some(_) => None,
            None => budget.search(REASON_STEPS, || find_reason(&given, wanted, &check, budget))?,
        };
        Ok(Some(TableReport {
            score: check.score,
            count: format!("{} of {}", check.written_right, counted(check.written_cells, "cell")),
            form: check.form.method.map(form_name),
            reason: reason.map(|reason| reason_in_words(&reason, &given)),
            unmerged: twins.map(|flaw| format!("{}, so they must merge", flaw.sentence)),
            given,
            cell,
            place,
            remedy,
        }))
    }

    pub fn span_in(&self, layout: &BlockLayout) -> Span {
        match &self.cell {
            WrongCell::Start { .. } => layout.start_place(self.given.starts[0]),
            WrongCell::Acceptance { row, .. } => layout.states[*row],
            WrongCell::Targets { row, column, .. } => {
                layout.places_on(*row, column, &self.given)[0]
            }
        }
    }
}
