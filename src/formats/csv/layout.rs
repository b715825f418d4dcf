//! Which rows of a grid are the heading, and what each column holds.

use super::grid::{GridRow, transposed};
use super::malformed;
use crate::diagnostic::Code;
use crate::formats::messages::{FileMessage, echo};
use crate::spelling::table::{
    ColumnHeading, ColumnRole, ColumnTitle, StateMarks, TickCell, column_roles, column_title,
    holds_ticks, is_corner, read_heading, tick, unmarked,
};
use rustc_hash::FxHashSet;

const FORMULA_ERRORS: [&str; 6] = ["#NAME?", "#ERROR!", "#VALUE!", "#REF!", "#DIV/0!", "Err:510"];

/// What the upper of two heading rows begins with, above the symbols.
const SPANNING_WORDS: [&str; 4] = ["next", "input", "symbols", "transition"];

/// A column that holds more than the names and marks of the states.
pub struct DataColumn {
    /// Its place in the grid.
    pub index: usize,
    /// The part of its heading that names symbols.
    pub symbols: String,
    /// For the outputs of edges, it gives their targets' place among these columns.
    pub role: ColumnRole,
}

pub struct TableLayout {
    pub heading_line: usize,
    /// The columns with only arrows and stars in them.
    mark_columns: Vec<usize>,
    name_column: usize,
    pub columns: Vec<DataColumn>,
    pub body: Vec<GridRow>,
    pub warnings: Vec<FileMessage>,
}

fn has_start(row: &GridRow, column: usize) -> bool {
    unmarked(row.cell(column)).1.is_start
}

/// Whether `upper` and `lower` are one heading. One has titles, and the other has symbols.
fn are_one_heading(upper: &GridRow, lower: &GridRow) -> bool {
    let is_spanning = |cell: &String| {
        let begins_so = SPANNING_WORDS.iter().any(|word| cell.to_lowercase().starts_with(word));
        begins_so && read_heading(cell).symbols() == cell
    };
    let is_title = |cell: &String| cell.is_empty() || column_title(cell).is_some();
    let names_no_state = |cell: &String| cell.is_empty() || is_corner(cell) && cell.len() > 1;
    let marks_state = |cell: &String| matches!(unmarked(cell), (name, marks) if !name.is_empty() && !marks.is_empty());
    let has_outputs =
        lower.cells.iter().any(|cell| column_title(cell) == Some(ColumnTitle::Output));
    let first_symbol = match upper.cells.iter().skip(1).position(is_spanning) {
        Some(skipped) => skipped + 1,
        None if has_outputs && lower.cells.iter().all(is_title) => 1,
        None => return false,
    };
    lower.cells.iter().take(first_symbol).all(names_no_state)
        && !lower.cells.iter().any(marks_state)
}

/// A cell of `upper` also stands over the empty ones to its right, as a merged cell does.
fn stacked<'r>(upper: &'r GridRow, lower: &'r GridRow) -> Vec<ColumnHeading<&'r str>> {
    let mut spanning = "";
    let heading = |column| {
        if !upper.cell(column).is_empty() {
            spanning = upper.cell(column);
        }
        match (spanning, lower.cell(column)) {
            (_, "") => read_heading(upper.cell(column)),
            ("", below) => read_heading(below),
            (above, below) => read_heading(above).above(read_heading(below)),
        }
    };
    (0..upper.cells.len().max(lower.cells.len())).map(heading).collect()
}

/// Whether the heading begins with a symbol, with no cell above the states.
fn lacks_corner(heading: &GridRow, body: &[GridRow]) -> bool {
    let only_char = |column| heading.cell(column).parse::<char>().ok();
    let Some(first) = only_char(0) else { return false };
    let is_longer = |row: &GridRow| row.cells.len() == heading.cells.len() + 1;
    // One long row is more likely a mistake, and an empty cell at the end a stray comma.
    let is_wider = |row: &GridRow| row.width == heading.width + 1;
    let begins_series =
        only_char(1).is_some_and(|second| u32::from(second) == u32::from(first) + 1);
    !is_corner(heading.cell(0)) && body.iter().all(is_longer)
        || body.iter().all(is_wider)
            && (begins_series || body.iter().any(is_longer) && first != 'δ')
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
        let Some(first) = rows.iter().position(is_heading) else {
            let help = "a table has a column for the states, and one for each symbol";
            return Err(FileMessage::new(Code::NoAutomaton, "the file holds no table", help));
        };
        rows.drain(..first);
        let may_be_turned = (1..rows[0].cells.len()).any(|column| has_start(&rows[0], column));
        let turned = (may_be_turned && !has_start(&rows[0], 0)).then(|| transposed(&rows));
        let upright = TableLayout::with_states_in_rows(rows);
        let starts =
            |table: &TableLayout| table.body.iter().any(|row| table.state_in(row).1.is_start);
        match turned {
            Some(rows) if !upright.as_ref().is_ok_and(starts) => {
                TableLayout::with_states_in_rows(rows)
            }
            _ => upright,
        }
    }

    fn with_states_in_rows(mut rows: Vec<GridRow>) -> Result<TableLayout, FileMessage> {
        let has_two_rows =
            matches!(&rows[..], [upper, lower, _, ..] if are_one_heading(upper, lower));
        let body = rows.split_off(1 + usize::from(has_two_rows));
        let mut headings = match &rows[..] {
            [upper, lower] => stacked(upper, lower),
            _ => {
                let corner = lacks_corner(&rows[0], &body).then_some("");
                corner
                    .into_iter()
                    .chain(rows[0].cells.iter().map(String::as_str))
                    .map(read_heading)
                    .collect()
            }
        };
        let width = body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        headings.resize(width.max(headings.len()), ColumnHeading::Symbols(""));
        let mut table = TableLayout {
            heading_line: rows[rows.len() - 1].line,
            mark_columns: Vec::new(),
            name_column: 0,
            columns: Vec::new(),
            body,
            warnings: Vec::new(),
        };
        let others = table.find_states(&headings)?;
        table.find_roles(
            &others,
            Vec::from_iter(others.iter().map(|&column| headings[column].clone())),
        )?;
        Ok(table)
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.body.iter().map(move |row| row.cell(column))
    }

    /// Finds the columns of the states' names and marks, and gives the others.
    fn find_states(&mut self, headings: &[ColumnHeading<&str>]) -> Result<Vec<usize>, FileMessage> {
        let has_only_marks = |column| self.cells(column).all(|cell| unmarked(cell).0.is_empty());
        let may_be_ticks = |column: usize| {
            matches!(headings[column].title(), Some(ColumnTitle::Start | ColumnTitle::Accepting))
                && self.cells(column).all(|cell| tick(cell).is_some())
        };
        let named = || {
            (0..headings.len()).filter(|&column| !has_only_marks(column) && !may_be_ticks(column))
        };
        // The states come first, unless a later column is headed as theirs and has their arrows.
        let has_arrow = |column| self.body.iter().any(|row| has_start(row, column));
        let is_headed =
            |&column: &usize| is_corner(headings[column].symbols()) && has_arrow(column);
        let first = named().next();
        let is_plainly_first =
            first.is_some_and(|first| headings[first].symbols().is_empty() && has_arrow(first));
        let headed = named().find(is_headed).filter(|_| !is_plainly_first);
        let name_column = headed.or(first).unwrap_or(headings.len());
        let (mut marks, mut others) = (Vec::new(), Vec::new());
        for column in (0..headings.len()).filter(|&column| column != name_column) {
            let is_untitled = headings[column].symbols().is_empty();
            let is_in_front = column < name_column && headed.is_none() && !may_be_ticks(column);
            if has_only_marks(column) && (is_untitled || is_in_front) {
                marks.push(column);
            } else if let Some(row) =
                self.body.iter().find(|row| is_untitled && !row.cell(column).is_empty())
            {
                let message = format!("the cell {} has no symbol above it", echo(row.cell(column)));
                return Err(malformed(message, row.line));
            } else {
                others.push(column);
            }
        }
        (self.name_column, self.mark_columns) = (name_column, marks);
        Ok(others)
    }

    /// `headings` are those of the columns at `indices`.
    fn find_roles(
        &mut self,
        indices: &[usize],
        headings: Vec<ColumnHeading<&str>>,
    ) -> Result<(), FileMessage> {
        let states = Vec::from_iter(self.body.iter().map(|row| self.state_in(row)));
        let names = FxHashSet::from_iter(states.iter().map(|&(name, _)| name));
        let has_accepting = states.iter().any(|(_, marks)| marks.is_accepting);
        let is_title = |place: usize, title| {
            let cell = |(text, &(_, marks)): (_, &(_, StateMarks))| TickCell {
                text,
                names_state: names.contains(text),
                is_marked: if title == ColumnTitle::Start {
                    marks.is_start
                } else {
                    marks.is_accepting
                },
            };
            let cells = Vec::from_iter(self.cells(indices[place]).zip(&states).map(cell));
            let is_target = |cell: &TickCell| cell.names_state || matches!(cell.text, "" | "-");
            match title {
                ColumnTitle::Start | ColumnTitle::Accepting => holds_ticks(&cells),
                // Beside `in`, `out` is a symbol. Only a machine has outputs.
                ColumnTitle::Output => Some(!has_accepting || !cells.iter().all(is_target)),
                ColumnTitle::State | ColumnTitle::NextState => Some(false),
            }
        };
        let is_doubtful = |&place: &usize| {
            headings[place].title().is_some_and(|title| is_title(place, title).is_none())
        };
        let doubt = |place: usize| {
            let message = format!(
                "the column {} was read as marks of states, and not as a symbol",
                echo(headings[place].symbols())
            );
            let help =
                "for a symbol, put the heading in single quotes; for marks, write `yes` and `no`";
            FileMessage::new(Code::DoubtfulLabel, message, help).at(self.heading_line)
        };
        let warnings = (0..headings.len()).filter(is_doubtful).map(doubt).collect();
        let roles = column_roles(
            &headings,
            |place, title| is_title(place, title) != Some(false),
            |text| *text,
            false,
        );
        let roles = roles.map_err(|place| {
            let message = format!("the outputs in column {} belong to no one symbol", indices[place] + 1);
            let help = "a Moore machine has one column `output`, and a Mealy machine has one for each symbol";
            FileMessage::new(Code::MalformedTable, message, help).at(self.heading_line)
        })?;
        let column = |((&index, heading), role): ((_, ColumnHeading<&str>), _)| DataColumn {
            index,
            symbols: (*heading.symbols()).to_owned(),
            role,
        };
        self.columns = indices.iter().zip(headings).zip(roles).map(column).collect();
        self.warnings = warnings;
        Ok(())
    }

    pub fn columns_of(&self, role: ColumnRole) -> impl Iterator<Item = usize> {
        self.columns.iter().filter(move |column| column.role == role).map(|column| column.index)
    }

    /// The state of a row, with what all its cells say about starting and accepting.
    pub fn state_in<'a>(&self, row: &'a GridRow) -> (&'a str, StateMarks) {
        let (name, marks) = unmarked(row.cell(self.name_column));
        let beside = self.mark_columns.iter().map(|&column| unmarked(row.cell(column)).1);
        let ticked = self.columns.iter().filter_map(|column| match column.role {
            ColumnRole::Ticks(marks) => tick(row.cell(column.index))?.then_some(marks),
            ColumnRole::Targets | ColumnRole::StateOutput | ColumnRole::EdgeOutput(_) => None,
        });
        (name, beside.chain(ticked).fold(marks, StateMarks::with))
    }
}
