//! The frame of a diagnostic: lines of source, with their labels under them.

use super::paint::{MARGIN, SECONDARY, painted};
use super::wrap::wrapped;
use anstyle::Style;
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
    /// Where its arrow leaves the underline.
    anchor: usize,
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

/// An arrow that would leave from a label within its own leaves from the beginning instead.
fn clear_of_inner_labels(pointers: &mut [Pointer]) {
    let all = Vec::from_iter(pointers.iter().map(|pointer| pointer.columns.clone()));
    for Pointer { columns, anchor, .. } in pointers {
        if all.iter().any(|inner| inner.len() < columns.len() && inner.contains(anchor)) {
            *anchor = columns.start;
        }
    }
}

impl Frame {
    fn paint(&self, style: Style, text: &str) -> String {
        if self.colour.is_some() { painted(style, text) } else { text.to_owned() }
    }

    fn stroke(&self, pointer: &Pointer, text: &str) -> String {
        self.paint(self.colour.filter(|_| pointer.label.is_primary).unwrap_or(SECONDARY), text)
    }

    fn underline(&self, pointers: &[Pointer], has_arrow: impl Fn(usize) -> bool) -> String {
        let end = pointers.iter().map(|pointer| pointer.columns.end).max().unwrap_or(0);
        let cell = |column: usize| {
            let over = pointers.iter().filter(|pointer| pointer.columns.contains(&column));
            let innermost = over.clone().min_by_key(|pointer| pointer.columns.len());
            let is_anchor =
                (0..pointers.len()).any(|at| pointers[at].anchor == column && has_arrow(at));
            let sign = match (is_anchor, self.is_tight && over.count() > 1) {
                (true, false) => "┬",
                (true, true) => "┯",
                (false, false) => "─",
                (false, true) => "━",
            };
            innermost.map_or(" ".to_owned(), |pointer| self.stroke(pointer, sign))
        };
        (0..end).map(cell).collect()
    }

    /// The first `count` columns of a row that the arrows of `pending` pass through.
    fn passing(&self, pending: &[Pointer], count: usize) -> String {
        let cell = |column| match pending.iter().find(|pointer| pointer.anchor == column) {
            Some(pointer) => self.stroke(pointer, "│"),
            None => " ".to_owned(),
        };
        (0..count).map(cell).collect()
    }

    /// The rows under a line, which has `room` columns.
    fn label_rows(&self, pointers: &[Pointer], room: usize) -> Vec<String> {
        let end = pointers.iter().map(|pointer| pointer.columns.end).max().unwrap_or(0);
        let (first, others) = pointers.split_first().expect("a line is shown for a label");
        let is_beside = self.is_tight
            && others.iter().all(|other| other.columns.end <= first.columns.start)
            && end + 1 + first.label.text.width() <= room;
        let mut rows = vec![self.underline(pointers, |index| index > 0 || !is_beside)];
        if is_beside {
            rows[0] += &format!(" {}", first.label.text);
        }
        for (index, pointer) in pointers.iter().enumerate().skip(is_beside.into()) {
            let (text, later) = (&pointer.label.text, &pointers[index + 1..]);
            if index > 0 && !self.is_tight {
                rows.push(self.passing(&pointers[index..], pointer.anchor + 1));
            }
            let is_aligned = !self.is_tight && end + 3 + text.width() <= room;
            let tip = if is_aligned { end + 2 } else { pointer.anchor + 2 };
            let is_shared = later.iter().any(|other| other.anchor == pointer.anchor);
            let arrow = String::from(if is_shared { "├" } else { "╰" })
                + &"─".repeat(tip - pointer.anchor - 1);
            let mut lead = self.passing(later, pointer.anchor) + &self.stroke(pointer, &arrow);
            for line in wrapped(text, room.saturating_sub(tip + 1)) {
                rows.push(format!("{lead} {line}"));
                lead = self.passing(later, tip);
            }
        }
        rows
    }

    /// The line and the rows under it. One that is too wide is shown in part, as often as its
    /// labels need.
    fn views<'a>(&self, line: &'a LabelledLine, room: usize) -> Vec<(String, Vec<String>)> {
        let column = |at: usize| columns(&line.text[..at.min(line.text.len())]);
        let mut pending = Vec::from_iter(&line.labels);
        let mut views = Vec::new();
        let is_in_view = |label: &PlacedLabel, left: usize| {
            let [start, end] = [label.place.start, label.place.end].map(|at| column(at) - left);
            start <= room - LABEL_ROOM || end < room && start + 3 + label.text.width() <= room
        };
        while let Some(first) = pending.iter().min_by_key(|label| label.place.start) {
            let left = if is_in_view(first, 0) { 0 } else { column(first.place.start) - LEAD_IN };
            let in_view = |label: &mut &PlacedLabel| is_in_view(label, left);
            let pointer = |label: &'a PlacedLabel| {
                let PlacedLabel { place, text, .. } = label;
                let start = column(place.start) - left;
                let end = (column(place.end) - left).min(room - 1).max(start + 1);
                let fitting = room.saturating_sub(3 + text.width());
                let anchor = ((start + end) / 2).min(fitting).max(start);
                Pointer { columns: start..end, anchor, label }
            };
            let mut pointers = Vec::from_iter(pending.extract_if(.., in_view).map(pointer));
            if self.is_tight {
                clear_of_inner_labels(&mut pointers);
            }
            pointers.sort_by_key(|pointer| std::cmp::Reverse(pointer.anchor));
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
