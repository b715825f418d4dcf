//! Diagnostics for a terminal. ariadne draws the heading and the labelled source. It is given only
//! the lines that have labels, each cut to a safe length and with nothing that a terminal would
//! obey.

use super::paint::{FUNCTION, GOOD, REMOVED, painted};
use super::wrap::hanging;
use crate::diagnostic::{Diagnostic, HelpLine, Severity};
use crate::source::{SourceId, Sources, Span};
use crate::spelling::{needs_escape, printable};
use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};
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

#[derive(Clone, Copy, Debug, Default)]
pub struct ReportStyle {
    pub is_coloured: bool,
    /// Where notes and help wrap, if they do.
    pub width: Option<usize>,
}

/// A label, with its place in some text.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct PlacedLabel {
    place: Range<usize>,
    text: String,
    is_primary: bool,
}

/// Just the labelled lines of one source, under their own numbers.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Excerpt {
    name: SourceName,
    text: String,
    /// From the top down. On one line the rightmost comes first, so that no arrow crosses another.
    labels: Vec<PlacedLabel>,
}

/// A diagnostic with the text that it points at, so that it can be shown without its sources.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct QuotedDiagnostic {
    pub diagnostic: Diagnostic,
    excerpts: Vec<Excerpt>,
    /// The heading counts columns in the line as it is shown. If that has lost its beginning, this
    /// is the column in the whole line.
    true_column: Option<usize>,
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
        if !labels.iter().any(|other| other.place == (start..end) && other.text == *text) {
            labels.push(PlacedLabel {
                place: start..end,
                text: text.clone(),
                is_primary: index == 0,
            });
        }
    }
    let excerpt = |(id, lines): (SourceId, BTreeMap<usize, Vec<PlacedLabel>>)| {
        let source = sources.get(id);
        let mut shown = String::new();
        let mut all = Vec::new();
        let mut previous = 1;
        for (line, mut labels) in lines {
            shown += &"\n".repeat(line - std::mem::replace(&mut previous, line));
            add_line(&source.text[source.line_range(line)], &mut labels, &mut shown);
            labels.sort_by_key(|label| std::cmp::Reverse(label.place.start + label.place.end));
            all.append(&mut labels);
        }
        Excerpt { name: SourceName(id, printable(&source.name)), text: shown, labels: all }
    };
    files.into_iter().map(excerpt).collect()
}

/// A source as ariadne knows it. Two may have one name.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct SourceName(SourceId, String);

impl std::fmt::Display for SourceName {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.1)
    }
}

fn drawn(diagnostic: &Diagnostic, excerpts: &[Excerpt], is_coloured: bool) -> String {
    let colour = if diagnostic.is_warning() { Color::Yellow } else { Color::Red };
    let kind = match diagnostic.severity {
        Severity::Warning => format!("warning[{}]", diagnostic.code),
        Severity::Failure => "failed".to_owned(),
        Severity::Limit | Severity::Error => format!("error[{}]", diagnostic.code),
    };
    let mut texts = Vec::new();
    let mut labels = Vec::new();
    let mut primary = (SourceName(SourceId::default(), String::new()), 0..0);
    for Excerpt { name, text, labels: placed_labels } in excerpts {
        for placed in placed_labels {
            let place = (name.clone(), placed.place.clone());
            if placed.is_primary {
                primary = place.clone();
            }
            let label = Label::new(place)
                .with_message(printable(&placed.text))
                .with_order(labels.len() as i32);
            labels.push(label.with_color(if placed.is_primary { colour } else { Color::Blue }));
        }
        texts.push((name.clone(), text));
    }
    let config = Config::new().with_index_type(IndexType::Byte).with_color(is_coloured);
    let kind = ReportKind::Custom(&kind, colour);
    let report = Report::build(kind, primary)
        .with_config(config)
        .with_message(printable(&diagnostic.message))
        .with_labels(labels);
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    _ = report.finish().write(ariadne::sources(texts), &mut bytes);
    let text = String::from_utf8_lossy(&bytes);
    // ariadne colours a custom heading even when it is told not to.
    let text = if is_coloured {
        text.into_owned()
    } else {
        anstream::adapter::strip_str(&text).to_string()
    };
    text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

fn true_column(span: Span, sources: &Sources) -> Option<usize> {
    let source = sources.get(span.source);
    let is_cut = source.line_range(sources.line(span)).len() > MAX_LINE
        && source.line_before(span.start).len() > CONTEXT;
    is_cut.then(|| source.column_of(span.start))
}

impl QuotedDiagnostic {
    pub fn new(diagnostic: &Diagnostic, sources: &Sources) -> QuotedDiagnostic {
        QuotedDiagnostic {
            diagnostic: diagnostic.clone(),
            excerpts: excerpts(diagnostic, sources),
            true_column: diagnostic.span().and_then(|span| true_column(span, sources)),
        }
    }

    pub fn render(&self, style: ReportStyle) -> String {
        let paint = |colour, text: &str| match style.is_coloured {
            true => painted(colour, text),
            false => text.to_owned(),
        };
        let wrapped = |lead, text: &str| hanging(lead, &printable(text), style.width) + "\n";
        let mut text = drawn(&self.diagnostic, &self.excerpts, style.is_coloured);
        if let Some(column) = self.true_column {
            let note = format!("the line is shown in part: this is at column {column}");
            text += &wrapped("  = ", &note);
        }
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
