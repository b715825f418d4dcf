//! Source texts as their authors wrote them, places in them, and edits to them.

use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
pub struct SourceId(u32);

/// A stretch of bytes in one source.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
pub struct Span {
    pub source: SourceId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(source: SourceId, start: usize, end: usize) -> Span {
        Span { source, start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        if last.source == self.source {
            Span { end: last.end.max(self.start), ..self }
        } else {
            self
        }
    }

    /// The part at these offsets from its start.
    pub fn part(self, offsets: &Range<usize>) -> Span {
        let start = self.start as usize;
        Span::new(self.source, start + offsets.start, start + offsets.end)
    }

    /// The empty span just before it.
    pub fn before(self) -> Span {
        Span { end: self.start, ..self }
    }

    /// The empty span just after it.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.source == inner.source && self.start <= inner.start && inner.end <= self.end
    }
}

/// Text to put in place of a span. An empty span inserts, and an empty text deletes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TextEdit {
    pub span: Span,
    pub text: String,
}

impl TextEdit {
    pub fn new(span: Span, text: impl Into<String>) -> TextEdit {
        TextEdit { span, text: text.into() }
    }
}

/// The smallest part of `old` that must change for it to be `new`, and what goes there.
pub fn difference<'n>(old: &str, new: &'n str) -> (Range<usize>, &'n str) {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    };
    let start = shared(&mut old.chars().zip(new.chars()));
    let tail = shared(&mut old[start..].chars().rev().zip(new[start..].chars().rev()));
    (start..old.len() - tail, &new[start..new.len() - tail])
}

/// Where the lines of a text start. A line ends in LF, CRLF or CR, and lines count from 1.
#[derive(Debug)]
pub struct LineIndex(Vec<u32>);

impl LineIndex {
    pub fn new(text: &str) -> LineIndex {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes);
        let ends = breaks.filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        LineIndex(std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect())
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.0.partition_point(|&start| start as usize <= offset)
    }

    pub fn start(&self, line: usize) -> usize {
        self.0[line - 1] as usize
    }

    /// The bytes of a line of `text`, without its end. Lines past the last are empty.
    pub fn range(&self, line: usize, text: &str) -> Range<usize> {
        let start_of = |index: usize| self.0.get(index).map_or(text.len(), |&start| start as usize);
        let (start, next) = (start_of(line - 1), start_of(line));
        start..start + text[start..next].trim_end_matches(['\r', '\n']).len()
    }
}

#[derive(Debug)]
pub struct Source {
    /// What reports call it.
    pub name: String,
    /// Where the paths in it start from.
    pub folder: PathBuf,
    /// With its line ends and accents as they were written.
    pub text: String,
    lines: OnceLock<LineIndex>,
}

impl Source {
    fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }

    /// The number, from 1, of the line that holds `offset`.
    pub fn line_of(&self, offset: u32) -> usize {
        self.lines().line_of(offset as usize)
    }

    /// The bytes of a line, without its end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        self.lines().range(line, &self.text)
    }

    /// From 1, in characters.
    pub fn column_of(&self, offset: u32) -> usize {
        1 + self.line_before(offset).chars().count()
    }

    /// The text from the start of a line up to `offset`.
    pub fn line_before(&self, offset: u32) -> &str {
        &self.text[self.lines().start(self.line_of(offset))..offset as usize]
    }

    /// How its first line ends, for new lines to match.
    pub fn line_end(&self) -> &'static str {
        let first = self.line_range(1);
        if self.text[first.end..].starts_with("\r\n") { "\r\n" } else { "\n" }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    all: Vec<Arc<Source>>,
}

impl Sources {
    pub fn add(&mut self, name: &str, folder: PathBuf, text: String) -> SourceId {
        let source = Source { name: name.to_owned(), folder, text, lines: OnceLock::new() };
        self.all.push(Arc::new(source));
        SourceId(self.all.len() as u32 - 1)
    }

    pub fn get(&self, id: SourceId) -> &Arc<Source> {
        &self.all[id.0 as usize]
    }

    pub fn text(&self, span: Span) -> &str {
        &self.get(span.source).text[span.range()]
    }

    pub fn whole(&self, id: SourceId) -> Span {
        Span::new(id, 0, self.get(id).text.len())
    }

    pub fn line(&self, span: Span) -> usize {
        self.get(span.source).line_of(span.start)
    }

    /// The text of `span` after those of `edits` that lie in it. Of two that overlap, the first
    /// counts.
    pub fn edited(&self, span: Span, edits: impl IntoIterator<Item = TextEdit>) -> String {
        let mut edits = Vec::from_iter(edits);
        edits.sort_by_key(|edit| edit.span);
        let mut text = String::new();
        let mut rest = span;
        for edit in edits {
            if rest.contains(edit.span) {
                text.extend([self.text(Span { end: edit.span.start, ..rest }), &edit.text]);
                rest.start = edit.span.end;
            }
        }
        text + self.text(rest)
    }
}
