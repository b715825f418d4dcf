//! Which row of a grid is the heading, what each column holds, and how states are marked.

use super::grid::GridRow;
use super::malformed;
use crate::diagnostic::Code;
use crate::formats::messages::{FileMessage, echo};

/// Longer marks come first, since `->` ends like `>`.
const START_MARKS: [&str; 10] = ["-->", "->", "=>", "–>", "→", "⟶", "⇒", "➔", ">", "(start)"];
const ACCEPTING_MARKS: [&str; 7] = ["*", "∗", "★", "<-", "←", "(final)", "(accept)"];
const BOTH_MARKS: [&str; 2] = ["<->", "↔"];

const CORNER_WORDS: [&str; 7] =
    ["state", "states", "δ", "delta", "q", "present state", "current state"];
const START_WORDS: [&str; 4] = ["start", "initial", "start state", "initial state"];
const ACCEPTING_WORDS: [&str; 6] =
    ["accept", "accepting", "final", "accept state", "accepting state", "final state"];
const FORMULA_ERRORS: [&str; 6] = ["#NAME?", "#ERROR!", "#VALUE!", "#REF!", "#DIV/0!", "Err:510"];
const SPANNING_WORDS: [&str; 4] = ["next state", "input", "symbols", "transition"];
const OUTPUT_WORDS: [&str; 3] = ["output", "outputs", "out"];

#[derive(Clone, Copy, PartialEq)]
pub enum ColumnRole {
    /// Only arrows and stars, or nothing.
    Marks,
    Name,
    Start,
    Accepting,
    /// A Moore machine's.
    Output,
    Symbols,
}

pub struct TableLayout {
    pub heading: GridRow,
    pub roles: Vec<ColumnRole>,
    pub body: Vec<GridRow>,
}

#[derive(Default)]
pub struct MarkedName<'a> {
    pub name: &'a str,
    pub is_start: bool,
    pub is_accepting: bool,
}

impl<'a> MarkedName<'a> {
    /// From a cell like `->*p` or `p*`.
    pub fn parse(cell: &'a str) -> MarkedName<'a> {
        // A spreadsheet needs an apostrophe before `->p`, or it would see a formula.
        let is_guarded = cell.starts_with("'-") || cell.starts_with("'=");
        let name = if is_guarded { &cell[1..] } else { cell };
        let mut marked = MarkedName { name, ..MarkedName::default() };
        loop {
            if marked.strip(&BOTH_MARKS) {
                marked.is_start = true;
                marked.is_accepting = true;
            } else if marked.strip(&START_MARKS) {
                marked.is_start = true;
            } else if marked.strip(&ACCEPTING_MARKS) {
                marked.is_accepting = true;
            } else {
                return marked;
            }
        }
    }

    /// Takes one of `marks` off the name. An arrow can only come before it.
    fn strip(&mut self, marks: &[&str]) -> bool {
        let name = self.name;
        let without = |mark: &&str| {
            let may_follow = mark.starts_with(['*', '∗', '★', '(']);
            name.strip_prefix(mark).or_else(|| name.strip_suffix(mark).filter(|_| may_follow))
        };
        let Some(rest) = marks.iter().find_map(without) else { return false };
        self.name = rest.trim();
        true
    }
}

fn is_among(heading: &str, words: &[&str]) -> bool {
    words.contains(&heading.trim_end_matches('?').to_lowercase().as_str())
}

impl TableLayout {
    pub fn of(mut rows: Vec<GridRow>) -> Result<TableLayout, FileMessage> {
        // Markdown draws a rule under the heading.
        let is_rule = |cell: &String| {
            cell.is_empty() || cell.trim_matches(':').starts_with("--") && !cell.contains('>')
        };
        rows.retain(|row| !row.cells.iter().all(is_rule));
        let is_lost =
            |row: &&GridRow| row.cells.iter().any(|cell| FORMULA_ERRORS.contains(&cell.as_str()));
        if let Some(row) = rows.iter().find(is_lost) {
            let message = "a cell holds a spreadsheet's error in place of its text";
            let help = "a spreadsheet takes `->p` for a formula: type `>p` or `'->p`";
            return Err(FileMessage::new(Code::MalformedTable, message, help).at(row.line));
        }
        // A title or a note fills one cell, the first.
        let is_heading = |row: &GridRow| row.cells.len() > 1 && !row.cell(0).starts_with("# ");
        let Some(mut first) = rows.iter().position(is_heading) else {
            let help = "a table has a column for the states, and one for each symbol";
            return Err(FileMessage::new(Code::NoAutomaton, "the file holds no table", help));
        };

        if let [upper, lower, _, ..] = &mut rows[first..]
            && spans_heading(upper, lower)
        {
            lower.cells.resize(lower.cells.len().max(upper.cells.len()), String::new());
            for (cell, above) in lower.cells.iter_mut().zip(&upper.cells) {
                if cell.is_empty() {
                    cell.clone_from(above);
                }
            }
            first += 1;
        }
        let body = rows.split_off(first + 1);
        let mut heading = rows.swap_remove(first);
        let width = body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        // The heading may have no corner cell. One long row, though, is more likely a mistake.
        let opens_with_symbol =
            heading.cell(0).chars().count() == 1 && !is_among(heading.cell(0), &CORNER_WORDS);
        if opens_with_symbol && body.iter().all(|row| row.cells.len() == heading.cells.len() + 1) {
            heading.cells.insert(0, String::new());
        }
        let roles = roles(&heading, &body, width.max(heading.cells.len()))?;
        Ok(TableLayout { heading, roles, body })
    }

    pub fn columns(&self, role: ColumnRole) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(move |&column| self.roles[column] == role)
    }

    /// The state of a row, with what all its cells say about starting and accepting.
    pub fn state_in<'a>(&self, row: &'a GridRow) -> Result<MarkedName<'a>, FileMessage> {
        let mut state = MarkedName::default();
        for (cell, role) in row.cells.iter().zip(&self.roles) {
            match role {
                ColumnRole::Marks | ColumnRole::Name => {
                    let marked = MarkedName::parse(cell);
                    state.is_start |= marked.is_start;
                    state.is_accepting |= marked.is_accepting;
                    if *role == ColumnRole::Name {
                        state.name = marked.name;
                    }
                }
                ColumnRole::Start => state.is_start |= is_ticked(cell, row.line)?,
                ColumnRole::Accepting => state.is_accepting |= is_ticked(cell, row.line)?,
                ColumnRole::Output | ColumnRole::Symbols => {}
            }
        }
        Ok(state)
    }
}

/// Whether `upper` has words like `Next state` that span the symbols, which come in `lower`.
fn spans_heading(upper: &GridRow, lower: &GridRow) -> bool {
    let marks_state = lower.cells.iter().any(|cell| {
        let marked = MarkedName::parse(cell);
        !marked.name.is_empty() && (marked.is_start || marked.is_accepting)
    });
    let names_no_state = lower.cell(0).is_empty() || lower.cell(0).eq_ignore_ascii_case("state");
    let has_gaps = upper.filled() < lower.cells.len().max(upper.cells.len());
    let is_title = |cell: &String| {
        let cell = cell.to_lowercase();
        SPANNING_WORDS.iter().any(|word| cell.starts_with(word))
    };
    names_no_state && has_gaps && !marks_state && upper.cells.iter().skip(1).any(is_title)
}

fn roles(
    heading: &GridRow,
    body: &[GridRow],
    width: usize,
) -> Result<Vec<ColumnRole>, FileMessage> {
    let mut roles = Vec::new();
    // The states come first, unless a later column is headed as theirs and has their arrows.
    let is_state_column = |&column: &usize| {
        let has_start = body.iter().any(|row| MarkedName::parse(row.cell(column)).is_start);
        is_among(heading.cell(column), &CORNER_WORDS) && has_start
    };
    let state_column = (0..width).find(is_state_column);
    let mut has_names = state_column.is_some();
    for column in 0..width {
        let title = heading.cell(column);
        let cells = || body.iter().map(|row| row.cell(column));
        let has_only_marks = cells().all(|cell| MarkedName::parse(cell).name.is_empty());
        // `start` may also be a symbol, as on a stopwatch. Its cells then name states.
        let has_only_ticks = cells().all(|cell| is_ticked(cell, 0).is_ok());
        roles.push(if state_column == Some(column) {
            ColumnRole::Name
        } else if has_only_ticks && is_among(title, &START_WORDS) {
            ColumnRole::Start
        } else if has_only_ticks && is_among(title, &ACCEPTING_WORDS) {
            ColumnRole::Accepting
        } else if has_only_marks && (!has_names || title.is_empty()) {
            ColumnRole::Marks
        } else if !has_names {
            has_names = true;
            ColumnRole::Name
        } else if is_among(title, &OUTPUT_WORDS) {
            ColumnRole::Output
        } else if title.is_empty() {
            let row = body.iter().find(|row| !row.cell(column).is_empty()).unwrap_or(heading);
            let message = format!("the cell {} has no symbol above it", echo(row.cell(column)));
            return Err(malformed(message, row.line));
        } else {
            ColumnRole::Symbols
        });
    }
    Ok(roles)
}

fn is_ticked(cell: &str, line: usize) -> Result<bool, FileMessage> {
    let is_mark = MarkedName::parse(cell).name.is_empty();
    match cell.to_lowercase().as_str() {
        "" | "-" | "0" | "no" | "n" | "false" => Ok(false),
        "1" | "yes" | "y" | "true" | "x" | "✓" | "✔" => Ok(true),
        _ if is_mark => Ok(true),
        _ => Err(malformed(format!("expected `yes` or `no`, found {}", echo(cell)), line)),
    }
}
