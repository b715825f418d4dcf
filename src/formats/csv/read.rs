//! Makes an automaton or a machine from the rows of a transition table.

use super::grid::{self, GridRow};
use super::layout::{ColumnRole, MarkedName, TableLayout};
use super::malformed;
use crate::automata::{Budget, DiagramKind, Edge, Label, State, StateDiagram, StateId, SymbolSet};
use crate::diagnostic::Code;
use crate::formats::ReadOptions;
use crate::formats::drawing::builder::DiagramBuilder;
use crate::formats::drawing::label_items::{self, LabelItem};
use crate::formats::drawing::labels::warn_of_letter_e;
use crate::formats::input::quoting::{enclosed, split_outside};
use crate::formats::messages::{FileMessage, FileWarnings, FormatError, echo};
use crate::spelling::lookalikes::{Sign, suggests};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each note is looked for in the whole table, so their number is bounded.
const MAX_NOTES: usize = 20;

const NO_TARGET: [&str; 5] = ["", "-", "–", "—", "{}"];

pub fn read(
    text: &str,
    options: &ReadOptions,
    warnings: &mut FileWarnings,
    budget: &Budget,
) -> Result<StateDiagram, FormatError> {
    let mut table = TableLayout::of(grid::rows(text, budget)?)?;
    drop_notes(&mut table, warnings);
    let mut states = Vec::new();
    let mut starts = Vec::new();
    let mut names = RowNames::default();
    let marked: Vec<_> =
        table.body.iter().map(|row| table.state_in(row)).collect::<Result<_, _>>()?;
    if !marked.iter().any(|state| state.is_start) {
        let message = "no row is marked as the start state, so this is no transition table";
        let help = "put `->` or `>` before the start state, and `*` before each accepting state";
        starts.push(
            options.start_or(marked.len(), FileMessage::new(Code::NoStartState, message, help))?,
        );
    }
    let output_column = table.columns(ColumnRole::Output).next();
    for (row, marked) in table.body.iter().zip(marked) {
        let (name, output) = match output_column {
            Some(column) => (marked.name, Some(row.cell(column))),
            None => with_output(marked.name),
        };
        warn_of_odd_output(output.unwrap_or_default(), row.line, warnings);
        let id = names.add(name, row.line)?;
        starts.extend(marked.is_start.then_some(id));
        let state = State { accepting: marked.is_accepting, ..State::named(name) };
        states.push((state, output));
    }
    let kind = kind_of(&table, &states)?;
    let with_own_output = |(state, output): (State, Option<&str>)| State {
        output: label_items::state_output(output.unwrap_or_default()),
        ..state
    };
    let states = states.into_iter().map(with_own_output).collect();
    let mut builder = DiagramBuilder::new(kind, states, warnings, budget)?;
    builder.diagram.starts = starts;
    for (column, labels) in column_labels(&table, &mut builder)? {
        for (from, row) in builder.diagram.state_ids().zip(&table.body) {
            add_cell(row, column, from, &labels, &names, &mut builder)?;
        }
    }
    warn_of_letter_e(&mut builder);
    builder.finish()
}

/// Drops the rows at the end that have no marks and no edges, and that no other row mentions.
fn drop_notes(table: &mut TableLayout, warnings: &mut FileWarnings) {
    for _ in 0..MAX_NOTES {
        let Some((last, others)) = table.body.split_last() else { return };
        let Ok(MarkedName { name, is_start: false, is_accepting: false }) = table.state_in(last)
        else {
            return;
        };
        let own_name = with_output(name).0;
        let has_cells =
            table.columns(ColumnRole::Symbols).any(|column| !last.cell(column).is_empty());
        let mentions = |cell: &String| cell.contains(own_name);
        // A set may be mentioned in another order.
        let is_mentioned = own_name.contains(['{', '(', '∅'])
            || others.iter().flat_map(|row| &row.cells).any(mentions);
        if has_cells || is_mentioned {
            return;
        }
        let message = format!("{} was taken for a note, not a state", echo(name));
        let help = "if it is a state, put `-` in its cells";
        warnings.push(FileMessage::new(Code::IgnoredElement, message, help).at(last.line));
        table.body.pop();
    }
}

/// A spreadsheet may turn `0` into `0.0`, and a cell may hold a remark.
fn warn_of_odd_output(output: &str, line: usize, warnings: &mut FileWarnings) {
    let is_listed = output.is_empty() || output.starts_with(['[', '"']);
    if !is_listed && label_items::read_item(output, None).1.is_some() {
        let message = format!("the output {} was read as the name of one symbol", echo(output));
        let help = "write `\"ab\"` for a word and `'a b'` for one symbol";
        warnings.push(FileMessage::new(Code::DoubtfulLabel, message, help).at(line));
    }
}

/// The two sides of `q / x`, or else the whole cell.
fn with_output(cell: &str) -> (&str, Option<&str>) {
    match split_outside(cell, "/")[..] {
        [state, output] if !state.is_empty() => (state, Some(output)),
        _ => (cell, None),
    }
}

fn kind_of(
    table: &TableLayout,
    states: &[(State, Option<&str>)],
) -> Result<DiagramKind, FileMessage> {
    let has_output = |row: &GridRow| {
        table.columns(ColumnRole::Symbols).any(|column| with_output(row.cell(column)).1.is_some())
    };
    let is_moore = states.iter().any(|(_, output)| output.is_some());
    let kind = match (is_moore, table.body.iter().find(|row| has_output(row))) {
        (false, None) => return Ok(DiagramKind::Acceptor),
        (true, None) => DiagramKind::Moore,
        (false, Some(_)) => DiagramKind::Mealy,
        (true, Some(row)) => return Err(malformed("both states and cells have outputs", row.line)),
    };
    match states.iter().position(|(state, _)| state.accepting) {
        Some(index) => {
            let message = "a table with outputs cannot have accepting states";
            Err(malformed(message, table.body[index].line))
        }
        None => Ok(kind),
    }
}

/// What each column of symbols reads. This also sets the alphabet.
fn column_labels(
    table: &TableLayout,
    builder: &mut DiagramBuilder,
) -> Result<Vec<(usize, Vec<Label>)>, FormatError> {
    let heading = &table.heading;
    let mut columns = Vec::new();
    for column in table.columns(ColumnRole::Symbols) {
        let title = symbols_in_heading(heading.cell(column));
        let mut labels = Vec::new();
        for part in if title == "," { vec![title] } else { split_outside(title, ",") } {
            let (items, doubt) = label_items::read_item(part, None);
            if let Some(reading) = doubt {
                let message = format!("the heading {} was read as {reading}", echo(part));
                let help = "a heading is a symbol, a list like `a, b`, a range like `0..9`, or `ε`";
                builder
                    .warnings
                    .push(FileMessage::new(Code::DoubtfulLabel, message, help).at(heading.line));
            }
            for item in items {
                let LabelItem::Plain(label) = item else {
                    let message = format!("the heading {} does not name its symbols", echo(part));
                    return Err(malformed(message, heading.line).into());
                };
                labels.push(label);
            }
        }
        columns.push((column, labels));
    }
    let sets: Vec<_> = columns.iter().flat_map(|(_, labels)| labels).map(Label::symbols).collect();
    builder.diagram.alphabet = SymbolSet::union_of(&sets);
    let mut seen = FxHashSet::default();
    if let Some((column, _)) = columns.iter().find(|(_, labels)| !seen.insert(labels)) {
        let message = format!("two columns are headed {}", echo(heading.cell(*column)));
        return Err(malformed(message, heading.line).into());
    }
    Ok(columns)
}

/// The `0` of `δ(q, 0)` or `Input 0`, or else the whole heading.
fn symbols_in_heading(title: &str) -> &str {
    let argument = || Some(title.strip_prefix("δ(")?.strip_suffix(')')?.split_once(',')?.1);
    let after_word = || title.strip_prefix("Input ").or_else(|| title.strip_prefix("input "));
    argument().or_else(after_word).map_or(title, str::trim)
}

fn add_cell(
    row: &GridRow,
    column: usize,
    from: StateId,
    labels: &[Label],
    names: &RowNames,
    builder: &mut DiagramBuilder,
) -> Result<(), FormatError> {
    let (cell, output) = with_output(row.cell(column));
    let targets = names.targets(cell, row.line)?;
    if builder.diagram.kind == DiagramKind::Mealy && output.is_none() && !targets.is_empty() {
        let message = format!("the cell {} of a Mealy machine lacks an output", echo(cell));
        let help = "write `state / output`, with `ε` for no output";
        return Err(FileMessage::new(Code::MalformedLabel, message, help).at(row.line).into());
    }
    warn_of_odd_output(output.unwrap_or_default(), row.line, builder.warnings);
    let output = label_items::output(output.unwrap_or_default());
    for to in targets {
        for label in labels {
            builder.add_edge(
                Edge { from, to, label: label.clone(), output: output.clone() },
                Some(row.line),
            )?;
        }
    }
    Ok(())
}

/// The states, by their names in a normal form.
#[derive(Default)]
struct RowNames(FxHashMap<String, StateId>);

impl RowNames {
    /// Spaces, and the order in a set, do not matter.
    fn key(name: &str) -> String {
        let name = name.replace(char::is_whitespace, "");
        match enclosed(&name, '{', '}') {
            Some("") => "∅".to_owned(),
            Some(inside) => {
                let mut members = split_outside(inside, ",");
                members.sort_unstable();
                format!("{{{}}}", members.join(","))
            }
            None if matches!(&*name, "Ø" | "ø") => "∅".to_owned(),
            None => name,
        }
    }

    fn add(&mut self, name: &str, line: usize) -> Result<StateId, FileMessage> {
        if name.is_empty() {
            return Err(malformed("a row names no state", line));
        }
        let state = StateId::new(self.0.len());
        match self.0.insert(RowNames::key(name), state) {
            None => Ok(state),
            Some(_) => Err(malformed(format!("the state {} has two rows", echo(name)), line)),
        }
    }

    /// A set names one state if a row has that name, and otherwise lists several.
    fn targets(&self, cell: &str, line: usize) -> Result<Vec<StateId>, FileMessage> {
        let find = |name: &str| self.0.get(&RowNames::key(name)).copied();
        if let Some(state) = find(cell) {
            return Ok(vec![state]);
        }
        if NO_TARGET.contains(&cell) || suggests(cell, Sign::EmptySet) {
            return Ok(Vec::new());
        }
        let list = enclosed(cell, '{', '}').unwrap_or(cell);
        let separator = [",", ";", "|"].into_iter().find(|mark| list.contains(mark)).unwrap_or(" ");
        let members = split_outside(list, separator).into_iter().filter(|name| !name.is_empty());
        let state = |name| {
            let message = format!("{} is in a cell, but has no row", echo(name));
            let help = "give the state a row, or correct its name; `-` stands for no edge";
            find(name).ok_or_else(|| FileMessage::new(Code::MalformedTable, message, help).at(line))
        };
        members.map(state).collect()
    }
}
