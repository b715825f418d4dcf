//! Diagnostics for a terminal. The frame is given only the lines that have labels, each cut to a
//! safe length and with nothing that a terminal would obey.

use super::frame::{Excerpt, Frame, LabelledLine, PlacedLabel};
use super::paint::{ERROR, FUNCTION, GOOD, REMOVED, WARNING, painted};
use super::wrap::{hanging, wrapped};
use crate::diagnostic::{Diagnostic, HelpLine, Severity};
use crate::source::{SourceId, Sources};
use crate::spelling::{needs_escape, printable};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::Range;
use unicode_normalization::char::is_combining_mark;

/// A longer line, in bytes, is shown only near its labels.
const MAX_LINE: usize = 140;
const CONTEXT: usize = 30;

/// Stretches of a long line that are this close are shown as one.
const SMALL_GAP: usize = 4;

const HELP_LEAD: &str = "  = help: ";

/// A failure should fit a screen of 24 lines, with the two that count the assertions.
const SCREEN: ReportStyle = ReportStyle { is_coloured: false, width: Some(79) };
const SCREEN_LINES: usize = 22;
const MAX_KEPT_HELP_LINES: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
pub struct ReportStyle {
    pub is_coloured: bool,
    /// Where lines wrap, if they do.
    pub width: Option<usize>,
}

/// A diagnostic with the text that it points at, so that it can be shown without its sources.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct QuotedDiagnostic {
    pub diagnostic: Diagnostic,
    excerpts: Vec<Excerpt>,
}

/// The stretches of `line` to show, in order and apart.
fn windows(line: &str, labels: &[PlacedLabel]) -> Vec<Range<usize>> {
    if line.len() <= MAX_LINE {
        return vec![Range { start: 0, end: line.len() }];
    }
    let around = |at: usize| {
        line.floor_char_boundary(at.saturating_sub(CONTEXT))
            ..line.ceil_char_boundary((at + CONTEXT).min(line.len()))
    };
    let mut windows: Vec<_> = labels
        .iter()
        .flat_map(|label| [around(label.place.start), around(label.place.end)])
        .collect();
    windows.sort_by_key(|window| window.start);
    windows.dedup_by(|next, kept| {
        let touches = next.start <= kept.end + SMALL_GAP;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    windows
}

/// Adds `line` as it is shown to `shown`, and moves the labels to their places there.
fn add_line(line: &str, labels: &mut [PlacedLabel], shown: &mut String) {
    let mut offsets = BTreeMap::new();
    let mut end = 0;
    for window in windows(line, labels) {
        if window.start > end {
            shown.push('…');
        }
        for (at, c) in line[window.clone()].char_indices() {
            offsets.insert(window.start + at, shown.len());
            shown.push(match c {
                _ if c.is_whitespace() => ' ',
                _ if needs_escape(c) && !is_combining_mark(c) => char::REPLACEMENT_CHARACTER,
                _ => c,
            });
        }
        offsets.insert(window.end, shown.len());
        end = window.end;
    }
    let last = shown.len();
    if end < line.len() {
        shown.push('…');
    } else if labels.iter().any(|label| label.place.start >= line.len()) {
        // A label at the very end needs something to point at.
        shown.push(' ');
    }
    let moved = |at: usize| offsets.range(at..).next().map_or(last, |(_, &moved)| moved);
    for label in labels {
        let start = moved(label.place.start);
        label.place = start..moved(label.place.end).max(shown.ceil_char_boundary(start + 1));
    }
}

fn excerpts(diagnostic: &Diagnostic, sources: &Sources) -> Vec<Excerpt> {
    let mut files = IndexMap::<SourceId, BTreeMap<usize, Vec<PlacedLabel>>>::new();
    for (index, (span, text)) in diagnostic.labels.iter().enumerate() {
        let line = sources.line(*span);
        let bounds = sources.get(span.source).line_range(line);
        let [start, end] =
            [span.start, span.end].map(|at| (at as usize).min(bounds.end) - bounds.start);
        let labels = files.entry(span.source).or_default().entry(line).or_default();
        if !labels.iter().any(|other| other.place == (start..end) && other.text == printable(text))
        {
            labels.push(PlacedLabel {
                place: start..end,
                text: printable(text),
                is_primary: index == 0,
            });
        }
    }
    let excerpt = |(id, lines): (SourceId, BTreeMap<usize, Vec<PlacedLabel>>)| {
        let source = sources.get(id);
        let labelled = |(number, mut labels): (usize, Vec<PlacedLabel>)| {
            let mut text = String::new();
            add_line(&source.text[source.line_range(number)], &mut labels, &mut text);
            labels.sort_by_key(|label| std::cmp::Reverse(label.place.start + label.place.end));
            LabelledLine { number, text, labels }
        };
        let place = diagnostic.labels.iter().find(|(span, _)| span.source == id);
        let start = place.map_or(0, |(span, _)| span.start);
        let (line, column) = (source.line_of(start), source.column_of(start));
        Excerpt {
            heading: format!("{}:{line}:{column}", printable(&source.name)),
            lines: lines.into_iter().map(labelled).collect(),
        }
    };
    files.into_iter().map(excerpt).collect()
}

impl QuotedDiagnostic {
    pub fn new(diagnostic: &Diagnostic, sources: &Sources) -> QuotedDiagnostic {
        QuotedDiagnostic { diagnostic: diagnostic.clone(), excerpts: excerpts(diagnostic, sources) }
    }

    /// Takes off the last label that is not on the line of the diagnostic itself.
    fn drop_label(&mut self) -> bool {
        let is_spare = |line: &LabelledLine| line.labels.iter().all(|label| !label.is_primary);
        let dropped = self.excerpts.iter_mut().rev().find_map(|excerpt| {
            let index = excerpt.lines.iter().rposition(is_spare)?;
            Some(excerpt.lines.remove(index))
        });
        self.excerpts.retain(|excerpt| !excerpt.lines.is_empty());
        dropped.is_some()
    }

    fn drop_detail(&mut self) -> bool {
        self.diagnostic.notes.iter_mut().find_map(|note| note.details.pop()).is_some()
    }

    /// A failure less what it takes to fit a screen: first the labels in other statements, then a
    /// long list of changed lines, which the help says in words, and then the details of its notes.
    /// One that still would not fit loses only the labels.
    fn fitted(&self) -> QuotedDiagnostic {
        let is_long = |report: &Self| report.in_full(SCREEN).lines().count() > SCREEN_LINES;
        let mut report = self.clone();
        while is_long(&report) && report.drop_label() {}
        if report.diagnostic.help.lines.len() > MAX_KEPT_HELP_LINES && is_long(&report) {
            report.diagnostic.help.lines.clear();
        }
        while is_long(&report) && report.drop_detail() {}
        if is_long(&report) {
            report.diagnostic.clone_from(&self.diagnostic);
        }
        report
    }

    pub fn render(&self, style: ReportStyle) -> String {
        match self.diagnostic.severity {
            Severity::Failure => self.fitted().in_full(style),
            _ => self.in_full(style),
        }
    }

    fn in_full(&self, style: ReportStyle) -> String {
        let paint = |colour, text: &str| match style.is_coloured {
            true => painted(colour, text),
            false => text.to_owned(),
        };
        let Diagnostic { severity, code, message, .. } = &self.diagnostic;
        let (kind, colour) = match severity {
            Severity::Warning => (format!("warning[{code}]:"), WARNING),
            Severity::Failure => ("failed:".to_owned(), ERROR),
            Severity::Limit | Severity::Error => (format!("error[{code}]:"), ERROR),
        };
        let room = style.width.map_or(usize::MAX, |width| width.saturating_sub(2));
        let heading = wrapped(&format!("{kind} {}", printable(message)), room).join("\n  ");
        let mut text = format!("{}{}\n", paint(colour, &kind), &heading[kind.len()..]);
        let frame = Frame {
            width: style.width,
            colour: style.is_coloured.then_some(colour),
            is_tight: *severity == Severity::Failure,
        };
        text += &frame.draw(&self.excerpts);
        let wrapped = |lead, text: &str| hanging(lead, &printable(text), style.width) + "\n";
        for note in &self.diagnostic.notes {
            text += &wrapped("  = ", &note.text);
            text.extend(note.details.iter().map(|detail| wrapped("      ", detail)));
        }
        let help = &self.diagnostic.help;
        if !help.text.is_empty() {
            // The lead is measured without its colour, and painted afterwards.
            let advice = wrapped(HELP_LEAD, &help.text);
            text += &format!("  = {} {}", paint(FUNCTION, "help:"), &advice[HELP_LEAD.len()..]);
        }
        for line in &help.lines {
            let colour = match line {
                HelpLine::Removed(_) => REMOVED,
                HelpLine::Added(_) | HelpLine::Command(_) => GOOD,
            };
            text += &format!("      {}\n", paint(colour, &printable(&line.to_string())));
        }
        text
    }
}

pub fn render(diagnostic: &Diagnostic, sources: &Sources, style: ReportStyle) -> String {
    QuotedDiagnostic::new(diagnostic, sources).render(style)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Limit;

    /// No quick script reaches these two.
    #[test]
    fn limits_of_steps_and_of_patience() {
        let shown =
            |limit| render(&Diagnostic::limit(limit), &Sources::default(), ReportStyle::default());
        insta::assert_snapshot!(shown(Limit::Steps) + &shown(Limit::Interrupted), @r"
        error[step-limit]: this needs too many steps
          = help: try a smaller or simpler form of it
        error[interrupted]: interrupted
          = help: nothing after this point was run
        ");
    }
}
