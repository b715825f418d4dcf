//! Makes an automaton or a machine from the rows of a transition table.

use super::grid::{self, GridRow};
use super::layout::TableLayout;
use super::malformed;
use crate::automata::{DiagramKind, Edge, Label, State, StateDiagram, StateId, SymbolSet};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::drawing::builder::DiagramBuilder;
use crate::formats::drawing::label_items::{self, LabelItem};
use crate::formats::drawing::labels::warn_of_letter_e;
use crate::formats::input::quoting::{enclosed, split_outside};
use crate::formats::messages::{FileMessage, FormatError, echo};
use crate::spelling::lookalikes::{Sign, suggests};
use crate::spelling::table::{ColumnRole, StateMarks, unmarked};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each note is looked for in the whole table, so their number is bounded.
const MAX_NOTES: usize = 20;

const NO_TARGET: [&str; 5] = ["", "-", "–", "—", "{}"];

pub fn read(text: &str, context: &ReadContext) -> Result<StateDiagram, FormatError> {
    let mut table = TableLayout::of(grid::rows(text, context.budget)?)?;
    table.warnings.drain(..).for_each(|warning| context.add_warning(warning));
    drop_notes(&mut table, context);
    let mut states = Vec::new();
    let mut starts = Vec::new();
    let mut names = RowNames::default();
    let marked = Vec::from_iter(table.body.iter().map(|row| table.state_in(row)));
    if !marked.iter().any(|(_, marks)| marks.is_start) {
        let message = "no row is marked as the start state, so this is no transition table";
        let help = "put `->` or `>` before the start state, and `*` before each accepting state";
        starts.push(
            context.start_or(marked.len(), FileMessage::new(Code::NoStartState, message, help))?,
        );
    }
    let output_column = table.columns_of(ColumnRole::StateOutput).next();
    for (row, (name, marks)) in table.body.iter().zip(marked) {
        let (name, output) = match output_column {
            Some(column) => (name, Some(row.cell(column))),
            None => with_output(name),
        };
        warn_of_odd_output(output.unwrap_or_default(), row.line, context);
        let id = names.add(name, row.line)?;
        starts.extend(marks.is_start.then_some(id));
        let state = State { accepting: marks.is_accepting, ..State::named(name) };
        states.push((state, output));
    }
    let kind = kind_of(&table, &states)?;
    let with_its_output = |(state, output): (State, Option<&str>)| State {
        output: label_items::state_output(output.unwrap_or_default()),
        ..state
    };
    let states = states.into_iter().map(with_its_output).collect();
    let mut builder = DiagramBuilder::new(kind, states, context)?;
    builder.diagram.starts = starts;
    for column in edge_columns(&table, &mut builder)? {
        for (from, row) in builder.diagram.state_ids().zip(&table.body) {
            add_cell(row, &column, from, &names, &mut builder)?;
        }
    }
    warn_of_letter_e(&mut builder);
    builder.finish()
}

/// Drops the rows at the end that have no marks and no edges, and that no other row mentions.
fn drop_notes(table: &mut TableLayout, context: &ReadContext) {
    for _ in 0..MAX_NOTES {
        let Some((last, others)) = table.body.split_last() else { return };
        let (name, marks) = table.state_in(last);
        let state_name = with_output(name).0;
        let has_cells =
            table.columns_of(ColumnRole::Targets).any(|column| !last.cell(column).is_empty());
        let mentions = |cell: &String| cell.contains(state_name);
        // A set may be mentioned in another order.
        let is_mentioned = state_name.contains(['{', '(', '∅'])
            || others.iter().flat_map(|row| &row.cells).any(mentions);
        if !marks.is_empty() || has_cells || is_mentioned {
            return;
        }
        let message = format!("{} was taken for a note, not a state", echo(name));
        let help = "if it is a state, put `-` in its cells";
        context.warn(Code::IgnoredElement, &message, help, last.line);
        table.body.pop();
    }
}

/// A spreadsheet may turn `0` into `0.0`, and a cell may hold a remark.
fn warn_of_odd_output(output: &str, line: usize, context: &ReadContext) {
    let is_listed = output.is_empty() || output.starts_with(['[', '"']);
    if !is_listed && label_items::read_item(output, None).1.is_some() {
        let message = format!("the output {} was read as the name of one symbol", echo(output));
        let help = "write `\"ab\"` for a word and `'a b'` for one symbol";
        context.warn(Code::DoubtfulLabel, &message, help, line);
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
        table
            .columns_of(ColumnRole::Targets)
            .any(|column| with_output(row.cell(column)).1.is_some())
    };
    let has_output_columns =
        table.columns.iter().any(|column| matches!(column.role, ColumnRole::EdgeOutput(_)));
    let kind = match states.iter().any(|(_, output)| output.is_some()) {
        true if has_output_columns => {
            return Err(malformed("both states and edges have outputs", table.heading_line));
        }
        true => DiagramKind::Moore,
        false if has_output_columns || table.body.iter().any(has_output) => DiagramKind::Mealy,
        false => return Ok(DiagramKind::Acceptor),
    };
    match states.iter().position(|(state, _)| state.accepting) {
        Some(index) => {
            let message = "a table with outputs cannot have accepting states";
            Err(malformed(message, table.body[index].line))
        }
        None => Ok(kind),
    }
}

/// A column of targets.
struct EdgeColumn {
    index: usize,
    labels: Vec<Label>,
    /// The column that has the outputs of its edges, if there is one.
    outputs: Option<usize>,
}

/// What each column of targets reads. This also sets the alphabet.
fn edge_columns(
    table: &TableLayout,
    builder: &mut DiagramBuilder,
) -> Result<Vec<EdgeColumn>, FormatError> {
    let line = table.heading_line;
    let outputs =
        FxHashMap::from_iter(table.columns.iter().filter_map(|column| match column.role {
            ColumnRole::EdgeOutput(owner) => Some((owner, column.index)),
            ColumnRole::Targets | ColumnRole::Ticks(_) | ColumnRole::StateOutput => None,
        }));
    let mut columns = Vec::new();
    let mut seen = FxHashSet::default();
    for (place, column) in
        table.columns.iter().enumerate().filter(|(_, column)| column.role == ColumnRole::Targets)
    {
        let title = enclosed(&column.symbols, '{', '}')
            .filter(|inside| !inside.is_empty())
            .unwrap_or(&column.symbols);
        let mut labels = Vec::new();
        for part in if title == "," { vec![title] } else { split_outside(title, ",") } {
            let (items, doubt) = label_items::read_item(part, None);
            if let Some(reading) = doubt {
                let message = format!("the heading {} was read as {reading}", echo(part));
                let help = "a heading is a symbol, a list like `a, b`, a range like `0..9`, or `ε`";
                builder.context.warn(Code::DoubtfulLabel, &message, help, line);
            }
            for item in items {
                let LabelItem::Plain(label) = item else {
                    let message = format!("the heading {} does not name its symbols", echo(part));
                    return Err(malformed(message, line).into());
                };
                labels.push(label);
            }
        }
        if !seen.insert(labels.clone()) {
            return Err(malformed(format!("two columns are headed {}", echo(title)), line).into());
        }
        columns.push(EdgeColumn {
            index: column.index,
            labels,
            outputs: outputs.get(&place).copied(),
        });
    }
    let sets = Vec::from_iter(columns.iter().flat_map(|column| &column.labels).map(Label::symbols));
    builder.diagram.alphabet = SymbolSet::union_of(&sets);
    Ok(columns)
}

/// A mark in a cell usually repeats that of the state's row.
fn add_marks(state: StateId, marks: StateMarks, line: usize, builder: &mut DiagramBuilder) {
    let diagram = &mut builder.diagram;
    let is_new_start = marks.is_start && !diagram.starts.contains(&state);
    if is_new_start || marks.is_accepting && !diagram.states[state].accepting {
        diagram.starts.extend(is_new_start.then_some(state));
        diagram.states[state].accepting |=
            marks.is_accepting && diagram.kind == DiagramKind::Acceptor;
        let message =
            format!("{} has a mark in a cell that its row lacks", echo(diagram.name(state)));
        let help = "the mark counts; put it on the row too, or remove it";
        builder.context.warn(Code::DoubtfulLabel, &message, help, line);
    }
}

fn add_cell(
    row: &GridRow,
    column: &EdgeColumn,
    from: StateId,
    names: &RowNames,
    builder: &mut DiagramBuilder,
) -> Result<(), FormatError> {
    let text = row.cell(column.index);
    let (cell, inside) = with_output(text);
    let beside = column.outputs.map(|column| row.cell(column)).filter(|output| !output.is_empty());
    let targets = names.targets(cell, row.line)?;
    let kind = builder.diagram.kind;
    let refusal = |fault: &str| {
        let help = "write `state / output`, with `ε` for no output";
        let message = format!("the cell {} {fault}", echo(text));
        Err(FileMessage::new(Code::MalformedLabel, message, help).at(row.line).into())
    };
    let written = inside.or(beside);
    if inside.and(beside).is_some() {
        return refusal("has an output, and another in the column for it");
    } else if targets.is_empty() {
        let has_output = written.is_some_and(|output| !NO_TARGET.contains(&output));
        return if has_output { refusal("has an output, but no state") } else { Ok(()) };
    } else if kind == DiagramKind::Mealy && written.is_none() {
        return refusal("of a Mealy machine lacks an output");
    }
    let written = written.unwrap_or("");
    warn_of_odd_output(written, row.line, builder.context);
    let output = if kind == DiagramKind::Mealy { label_items::output(written) } else { Vec::new() };
    for (to, marks) in targets {
        // A Moore machine's cell may repeat the output of its target.
        if kind == DiagramKind::Moore
            && inside.is_some()
            && label_items::state_output(written) != builder.diagram.states[to].output
        {
            let message =
                format!("the cell {} has another output than the row of its state", echo(text));
            return Err(malformed(message, row.line).into());
        }
        add_marks(to, marks, row.line, builder);
        for label in &column.labels {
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
    fn targets(&self, cell: &str, line: usize) -> Result<Vec<(StateId, StateMarks)>, FileMessage> {
        let find = |text: &str| {
            let (name, marks) = unmarked(text);
            Some((*self.0.get(&RowNames::key(name))?, marks))
        };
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
