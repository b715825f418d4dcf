//! Diagnostics for a terminal. ariadne draws the heading and the labelled source. It is given only
//! the lines that have labels, each cut to a safe length and with nothing that a terminal would
//! obey.

use super::paint::{FUNCTION, GOOD, REMOVED, painted};
use super::wrap::hanging;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{SourceId, Sources, Span};
use crate::spelling::{needs_escape, printable};
use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};
use indexmap::IndexMap;
use std::collections::BTreeMap;
use std::ops::Range;
use unicode_normalization::char::is_combining_mark;

/// A longer line, in bytes, is shown only near its labels.
const MAX_LINE: usize = 140;
const CONTEXT: usize = 30;

/// Stretches of a long line that are this close are shown as one.
const SMALL_GAP: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
pub struct ReportStyle {
    pub is_coloured: bool,
    /// Where notes and help wrap, if they do.
    pub width: Option<usize>,
}

/// A label, with its place in some text.
struct PlacedLabel<'a> {
    place: Range<usize>,
    text: &'a str,
    is_primary: bool,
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

/// For each source, a text that has just the labelled lines under their own numbers, and its labels
/// from the top down. On one line the rightmost comes first, so that no arrow crosses another.
fn excerpts<'a>(
    diagnostic: &'a Diagnostic,
    sources: &Sources,
) -> Vec<(SourceId, String, Vec<PlacedLabel<'a>>)> {
    let mut files = IndexMap::<SourceId, BTreeMap<usize, Vec<PlacedLabel>>>::new();
    for (index, (span, text)) in diagnostic.labels.iter().enumerate() {
        let line = sources.line(*span);
        let bounds = sources.get(span.source).line_range(line);
        let [start, end] =
            [span.start, span.end].map(|at| (at as usize).min(bounds.end) - bounds.start);
        let labels = files.entry(span.source).or_default().entry(line).or_default();
        if !labels.iter().any(|other| other.place == (start..end) && other.text == text) {
            labels.push(PlacedLabel { place: start..end, text, is_primary: index == 0 });
        }
    }
    let excerpt = |(id, lines): (SourceId, BTreeMap<usize, Vec<PlacedLabel<'a>>>)| {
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
        (id, shown, all)
    };
    files.into_iter().map(excerpt).collect()
}

/// A source as ariadne knows it. Two may have one name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct SourceName(SourceId, String);

impl std::fmt::Display for SourceName {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.1)
    }
}

fn drawn(diagnostic: &Diagnostic, sources: &Sources, is_coloured: bool) -> String {
    let colour = if diagnostic.is_warning() { Color::Yellow } else { Color::Red };
    let kind = match diagnostic.severity {
        Severity::Warning => format!("warning[{}]", diagnostic.code),
        Severity::Failure => "failed".to_owned(),
        Severity::Limit | Severity::Error => format!("error[{}]", diagnostic.code),
    };
    let mut texts = Vec::new();
    let mut labels = Vec::new();
    let mut primary = (SourceName(SourceId::default(), String::new()), 0..0);
    for (id, text, placed) in excerpts(diagnostic, sources) {
        let name = SourceName(id, printable(&sources.get(id).name));
        for own in placed {
            if own.is_primary {
                primary = (name.clone(), own.place.clone());
            }
            let label = Label::new((name.clone(), own.place))
                .with_message(printable(own.text))
                .with_order(labels.len() as i32);
            labels.push(label.with_color(if own.is_primary { colour } else { Color::Blue }));
        }
        texts.push((name, text));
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

/// The heading counts columns in the line as it is shown, which may have lost its beginning.
fn true_column(span: Span, sources: &Sources) -> Option<String> {
    let source = sources.get(span.source);
    let is_cut = source.line_range(sources.line(span)).len() > MAX_LINE
        && source.line_before(span.start).len() > CONTEXT;
    is_cut.then(|| {
        format!("the line is shown in part: this is at column {}", source.column_of(span.start))
    })
}

pub fn render(diagnostic: &Diagnostic, sources: &Sources, style: ReportStyle) -> String {
    let paint = |own, text: String| if style.is_coloured { painted(own, &text) } else { text };
    let mut text = drawn(diagnostic, sources, style.is_coloured);
    let column = diagnostic.span().and_then(|span| true_column(span, sources));
    for note in column.iter().chain(&diagnostic.notes) {
        // A note that begins with a space belongs to the one before.
        let lead = if note.starts_with(' ') { "      " } else { "  = " };
        text += &(hanging(lead, &printable(note.trim_start()), style.width) + "\n");
    }
    for (index, line) in diagnostic.help.lines().map(printable).enumerate() {
        text += &match index {
            0 => hanging("  = help: ", &line, style.width).replacen(
                "help:",
                &paint(FUNCTION, "help:".to_owned()),
                1,
            ),
            _ => {
                format!("      {}", paint(if line.starts_with('-') { REMOVED } else { GOOD }, line))
            }
        };
        text.push('\n');
    }
    text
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
