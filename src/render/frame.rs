//! The frame of a diagnostic: lines of source, with their labels under them. ariadne draws the
//! underlines and arrows. It knows no width, so it gets each line in views that fit the terminal.

use super::paint::{MARGIN, SECONDARY, painted};
use super::wrap::wrapped;
use anstyle::Style;
use ariadne::{Config, Label, Report, ReportKind, Source};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The columns that are kept free for the text of a label.
const LABEL_ROOM: usize = 28;

/// The columns that are shown before a label, where a line has lost its beginning.
const LEAD_IN: usize = 8;

/// A label, with its place in some text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PlacedLabel {
    pub place: Range<usize>,
    pub text: String,
    pub is_primary: bool,
}

/// A line of source with nothing in it that a terminal would obey.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LabelledLine {
    pub number: usize,
    pub text: String,
    /// The rightmost comes first, so that no arrow crosses another.
    pub labels: Vec<PlacedLabel>,
}

/// The labelled lines of one source.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Excerpt {
    /// Like `hw.fa:3:8`.
    pub heading: String,
    pub lines: Vec<LabelledLine>,
}

/// A label, with its place in columns.
struct Pointer<'a> {
    columns: Range<usize>,

    label: &'a PlacedLabel,
}

pub struct Frame {
    pub width: Option<usize>,
    /// The style of the primary label, if there is colour.
    pub colour: Option<Style>,
    /// Leaves out the rows that only give air.
    pub is_tight: bool,
}

fn columns(text: &str) -> usize {
    text.chars().map(|c| c.width().unwrap_or(0)).sum()
}

/// The part of `text` in these columns, with `…` for what is cut off.
fn cropped(text: &str, window: Range<usize>) -> String {
    let end = if columns(text) > window.end { window.end - 1 } else { window.end };
    let mut shown = String::from(if window.start > 0 { "…" } else { "" });
    let start = window.start + usize::from(window.start > 0);
    let mut column = 0;
    for c in text.chars() {
        let next = column + c.width().unwrap_or(0);
        if next > end {
            return shown + "…";
        } else if column >= start {
            shown.push(c);
        } else if next > start {
            shown.push(' ');
        }
        column = next;
    }
    shown
}

/// The underline, then the arrow of each pointer, with a row between each two that the rest pass through.
fn strokes(pointers: &[Pointer]) -> Vec<String> {
    const MESSAGE: &str = "·";
    let end = pointers.iter().map(|pointer| pointer.columns.end).max().unwrap_or(0);
    let labels = pointers.iter().zip(0..).map(|(pointer, order)| {
        Label::new(pointer.columns.clone()).with_message(MESSAGE).with_order(order)
    });
    let report = Report::build(ReportKind::Error, 0..0)
        .with_config(Config::new().with_color(false))
        .with_labels(labels);
    let mut drawn = Vec::new();
    // Writing to memory cannot fail.
    _ = report.finish().write(Source::from("x".repeat(end)), &mut drawn);
    let drawn = String::from_utf8_lossy(&drawn);
    let rows = drawn.lines().filter_map(|row| Some(row.split_once("│ ")?.1));
    let under = rows.skip_while(|row| !row.starts_with('x')).skip(1);
    under.map(|row| row.trim_end_matches(MESSAGE).trim_end().to_owned()).collect()
}

impl Frame {
    fn paint(&self, style: Style, text: &str) -> String {
        if self.colour.is_some() { painted(style, text) } else { text.to_owned() }
    }

    fn stroke(&self, is_primary: bool, text: &str) -> String {
        self.paint(self.colour.filter(|_| is_primary).unwrap_or(SECONDARY), text)
    }

    /// The rows under a line, which has `room` columns.
    fn label_rows(&self, pointers: &[Pointer], room: usize) -> Vec<String> {
        let mut strokes = strokes(pointers).into_iter();
        let has_primary = pointers.iter().any(|pointer| pointer.label.is_primary);
        let mut rows =
            Vec::from_iter(strokes.next().map(|underline| self.stroke(has_primary, &underline)));
        for (index, Pointer { label, .. }) in pointers.iter().enumerate() {
            let [arrow, passing] = [(); 2].map(|()| strokes.next().unwrap_or_default());
            let tip = columns(&arrow);
            let mut lead = self.stroke(label.is_primary, &arrow);
            for line in wrapped(&label.text, room.saturating_sub(tip + 1)) {
                rows.push(format!("{lead} {line}"));
                lead = self.stroke(false, &format!("{passing:tip$}"));
            }
            rows.extend(
                (!self.is_tight && index + 1 < pointers.len())
                    .then(|| self.stroke(false, &passing)),
            );
        }
        rows
    }

    /// The line and the rows under it. One that is too wide is shown in part, as often as its
    /// labels need.
    fn views<'a>(&self, line: &'a LabelledLine, room: usize) -> Vec<(String, Vec<String>)> {
        let column = |at: usize| columns(&line.text[..at.min(line.text.len())]);
        let mut pending = Vec::from_iter(&line.labels);
        let mut views = Vec::new();
        let longest = line.labels.iter().map(|label| label.text.width()).max().unwrap_or(0);
        // All texts begin where the last underline ends.
        let last_column = room.saturating_sub(3 + longest).max(room - LABEL_ROOM + 1);
        let is_in_view = |label: &PlacedLabel, left: usize| {
            let [start, end] = [label.place.start, label.place.end].map(|at| column(at) - left);
            start <= room - LABEL_ROOM || end.max(start + 1) <= last_column
        };
        while let Some(first) = pending.iter().min_by_key(|label| label.place.start) {
            let left = if is_in_view(first, 0) { 0 } else { column(first.place.start) - LEAD_IN };
            let in_view = |label: &mut &PlacedLabel| is_in_view(label, left);
            let pointer = |label: &'a PlacedLabel| {
                let [start, end] = [label.place.start, label.place.end].map(|at| column(at) - left);
                Pointer { columns: start..end.min(last_column).max(start + 1), label }
            };
            let mut pointers = Vec::from_iter(pending.extract_if(.., in_view).map(pointer));
            pointers.sort_by_key(|Pointer { columns, .. }| {
                std::cmp::Reverse(columns.start + columns.end)
            });
            let text = cropped(&line.text, left..left.saturating_add(room));
            views.push((text, self.label_rows(&pointers, room)));
        }
        views
    }

    pub fn draw(&self, excerpts: &[Excerpt]) -> String {
        let numbers = excerpts.iter().flat_map(|excerpt| &excerpt.lines).map(|line| line.number);
        let Some(digits) = numbers.max().map(|number| number.to_string().len()) else {
            return String::new();
        };
        let room = self.width.unwrap_or(usize::MAX).saturating_sub(digits + 4);
        let room = room.max(LABEL_ROOM + LEAD_IN);
        let mut frame = String::new();
        let mut row = |number: &str, edge: &str, text: &str| {
            let margin = self.paint(MARGIN, &format!(" {number:>digits$} {edge}"));
            frame.extend([format!("{margin} {text}").trim_end(), "\n"]);
        };
        let has_air = !self.is_tight;
        for (index, excerpt) in excerpts.iter().enumerate() {
            if index > 0 && has_air {
                row("", "│", "");
            }
            let heading = format!("{} {}", excerpt.heading, self.paint(MARGIN, "]"));
            row("", if index == 0 { "╭─[" } else { "├─[" }, &heading);
            let mut next = 0;
            for line in &excerpt.lines {
                if line.number != std::mem::replace(&mut next, line.number + 1) && has_air {
                    row("", "│", "");
                }
                for (text, under) in self.views(line, room) {
                    row(&line.number.to_string(), "│", &text);
                    under.iter().for_each(|text| row("", "│", text));
                }
            }
        }
        frame + &self.paint(MARGIN, &format!("{}╯", "─".repeat(digits + 2))) + "\n"
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::for_seeds;

    #[test]
    fn no_row_is_wider_than_the_terminal_and_every_label_is_shown() {
        for_seeds(300, |rng| {
            let text = String::from_iter(
                (0..rng.usize(1..120))
                    .map(|_| rng.choice("ab →語".chars().collect::<Vec<_>>()).unwrap()),
            );
            let mut label = |index| {
                let start = text.floor_char_boundary(rng.usize(..text.len()));
                let end = text.ceil_char_boundary(rng.usize(start + 1..=text.len()));
                let text = format!("label{index}{}", " and more".repeat(rng.usize(..6)));
                PlacedLabel { place: start..end, text, is_primary: index == 0 }
            };
            let labels = (0..3).map(&mut label).collect();
            let lines = vec![LabelledLine { number: 12, text, labels }];
            let width = rng.usize(49..=80);
            let frame = Frame { width: Some(width), colour: None, is_tight: rng.bool() }
                .draw(&[Excerpt { heading: "a.fa:12:1".to_owned(), lines }]);
            assert!(frame.lines().all(|row| columns(row) <= width), "{width}\n{frame}");
            assert!((0..3).all(|index| frame.contains(&format!("label{index}"))), "{frame}");
        });
    }
}
