//! Diagnostics for a terminal. ariadne draws the labels, one source line at a time, so that it is
//! only ever given a short line that is safe to print, however large or odd the file.

use super::paint::{Ink, Paint};
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{SourceId, Sources, Span};
use crate::spelling::{needs_escape, printable};
use ariadne::{Config, IndexType, Label, Report, ReportKind};
use indexmap::IndexMap;
use std::ops::Range;
use unicode_normalization::char::is_combining_mark;

/// A longer line, in bytes, is shown only near its labels.
const MAX_LINE: usize = 140;
const CONTEXT: usize = 30;

type Labels<'a> = Vec<(Range<usize>, &'a str)>;

fn ink_of(severity: Severity) -> Ink {
    if severity == Severity::Warning { Ink::Yellow } else { Ink::Red }
}

/// The stretches of `line` to show, in order and apart.
fn windows(line: &str, labels: &Labels) -> Vec<Range<usize>> {
    let around = |at: usize| {
        line.floor_char_boundary(at.saturating_sub(CONTEXT))
            ..line.ceil_char_boundary((at + CONTEXT).min(line.len()))
    };
    let mut windows: Vec<_> =
        labels.iter().flat_map(|(place, _)| [around(place.start), around(place.end)]).collect();
    windows.extend((line.len() <= MAX_LINE).then_some(0..line.len()));
    windows.sort_by_key(|window| window.start);
    windows.dedup_by(|next, kept| {
        let touches = next.start <= kept.end + 4;
        kept.end = if touches { kept.end.max(next.end) } else { kept.end };
        touches
    });
    windows
}

/// The line as it is shown, with the labels moved to fit it.
fn cleaned(line: &str, labels: &mut Labels) -> String {
    let (mut shown, mut offsets, mut end) = (String::new(), Vec::new(), 0);
    for window in windows(line, labels) {
        shown.push_str(if window.start > end { "…" } else { "" });
        for (at, c) in line[window.clone()].char_indices() {
            offsets.push((window.start + at, shown.len()));
            shown.push(match c {
                _ if c.is_whitespace() => ' ',
                _ if needs_escape(c) && !is_combining_mark(c) => char::REPLACEMENT_CHARACTER,
                _ => c,
            });
        }
        offsets.push((window.end, shown.len()));
        end = window.end;
    }
    // The space gives a label at the very end something to point at.
    shown.push(if end < line.len() { '…' } else { ' ' });
    let moved = |at: usize| {
        offsets[offsets.partition_point(|offset| offset.0 < at).min(offsets.len() - 1)].1
    };
    for (place, _) in labels {
        let start = moved(place.start);
        *place = start..moved(place.end).max(shown.ceil_char_boundary(start + 1));
    }
    shown
}

/// The source line and then the rows under it, without ariadne's own margin.
fn drawn(line: &str, mut labels: Labels) -> Vec<String> {
    let shown = cleaned(line, &mut labels);
    // With the rightmost label on top, no arrow crosses another.
    labels.sort_by_key(|(place, _)| std::cmp::Reverse(place.start + place.end));
    let label = |(order, (place, text)): (i32, (Range<usize>, &str))| {
        Label::new(place).with_message(printable(text)).with_order(order)
    };
    let config = Config::new().with_index_type(IndexType::Byte).with_color(false);
    let report = Report::build(ReportKind::Error, 0..0)
        .with_config(config)
        .with_labels((0..).zip(labels).map(label));
    let mut bytes = Vec::new();
    if report.finish().write(ariadne::Source::from(&shown), &mut bytes).is_err() {
        return vec![shown];
    }
    let rows = String::from_utf8_lossy(&bytes);
    let rows = rows
        .lines()
        .filter_map(|row| row.split_once("│ "))
        .map(|(margin, row)| (margin.trim().is_empty(), row.trim_end()));
    // Rows that only carry arrows further down take room and say nothing.
    rows.filter(|(is_below, row)| !is_below || row.contains(|c| c != ' ' && c != '│'))
        .map(|(_, row)| row.to_owned())
        .collect()
}

struct Page {
    text: String,
    /// The width of the line numbers.
    margin: usize,
    paint: Paint,
}

impl Page {
    fn row(&mut self, number: &str, rule: &str, rest: &str) {
        let margin = self.paint.with(Ink::Faint, &format!(" {number:>0$} {rule}", self.margin));
        self.text += format!("{margin} {rest}").trim_end();
        self.text.push('\n');
    }

    fn excerpts(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        let mut files: IndexMap<SourceId, IndexMap<usize, Labels>> = IndexMap::new();
        for (span, text) in &diagnostic.labels {
            let (source, line) = (sources.get(span.source), sources.line(*span));
            let bounds = source.line_range(line);
            let place = span.start as usize - bounds.start
                ..(span.end as usize).min(bounds.end) - bounds.start;
            let labels = files.entry(span.source).or_default().entry(line).or_default();
            labels.extend((!labels.contains(&(place.clone(), text))).then_some((place, &**text)));
        }
        for (index, (id, lines)) in files.into_iter().enumerate() {
            let source = sources.get(id);
            let first = diagnostic
                .labels
                .iter()
                .find(|label| label.0.source == id)
                .map_or(Span::default(), |label| label.0);
            let place = format!(
                "{}:{}:{}",
                printable(&source.name),
                sources.line(first),
                source.column_of(first.start)
            );
            self.row("", if index == 0 { "╭─" } else { "├─" }, &place);
            let mut previous = None;
            for (line, labels) in lines.sorted_unstable_by(|a, _, b, _| a.cmp(b)) {
                if previous.replace(line).is_some_and(|previous| previous + 1 < line) {
                    self.row("", "┆", "");
                }
                let ink = if index == 0 && line == sources.line(first) {
                    ink_of(diagnostic.severity)
                } else {
                    Ink::Blue
                };
                for (depth, row) in
                    drawn(&source.text[source.line_range(line)], labels).iter().enumerate()
                {
                    match depth {
                        0 => self.row(&line.to_string(), "│", row),
                        _ => self.row("", "│", &self.paint.with(ink, row)),
                    }
                }
            }
        }
    }
}

pub fn render(diagnostic: &Diagnostic, sources: &Sources, paint: Paint) -> String {
    let kind = match diagnostic.severity {
        Severity::Warning => format!("warning[{}]", diagnostic.code),
        Severity::Failure => "failed".to_owned(),
        Severity::Limit | Severity::Error => format!("error[{}]", diagnostic.code),
    };
    let text = format!(
        "{}: {}\n",
        paint.with(ink_of(diagnostic.severity), &kind),
        paint.with(Ink::Bold, &printable(&diagnostic.message))
    );
    let last_line = diagnostic.labels.iter().map(|label| sources.line(label.0)).max();
    let mut page = Page { text, margin: last_line.unwrap_or(0).to_string().len(), paint };
    page.excerpts(diagnostic, sources);
    for note in &diagnostic.notes {
        // A note that begins with a space belongs to the one before.
        page.row("", if note.starts_with(' ') { " " } else { "=" }, &printable(note));
    }
    for (index, line) in diagnostic.help.lines().map(printable).enumerate() {
        match index {
            0 => page.row("", "=", &format!("{} {line}", paint.with(Ink::Cyan, "help:"))),
            _ => page.row(
                "",
                " ",
                &format!(
                    "  {}",
                    paint.with(if line.starts_with('-') { Ink::Red } else { Ink::Green }, &line)
                ),
            ),
        }
    }
    page.text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Limit;

    /// No quick script reaches these two.
    #[test]
    fn limits_of_steps_and_of_patience() {
        let shown = |limit| render(&Diagnostic::limit(limit), &Sources::default(), Paint::Plain);
        insta::assert_snapshot!(shown(Limit::Steps) + &shown(Limit::Interrupted), @r"
        error[step-limit]: this needs too many steps
           = help: try a smaller or simpler form of it
        error[interrupted]: interrupted
           = help: nothing after this point was run
        ");
    }
}
