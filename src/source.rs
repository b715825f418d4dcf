//! The texts that a session has read, and places in them.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub type SourceId = u32;

/// A stretch of bytes in one source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub source: SourceId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(source: SourceId, start: usize, end: usize) -> Span {
        Span { source, start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> std::ops::Range<usize> {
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
    pub fn part(self, offsets: &std::ops::Range<usize>) -> Span {
        Span::new(
            self.source,
            self.start as usize + offsets.start,
            self.start as usize + offsets.end,
        )
    }

    pub fn contains(self, inner: Span) -> bool {
        self.source == inner.source && self.start <= inner.start && inner.end <= self.end
    }
}

#[derive(Debug)]
pub struct Source {
    /// What reports call it.
    pub name: String,
    /// Where the paths in it start from.
    pub folder: PathBuf,
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let after_breaks = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at + 1);
            [0].into_iter().chain(after_breaks).collect()
        })
    }

    /// The number, from 1, of the line that holds `offset`.
    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset as usize)
    }

    /// The bytes of a line, without its end.
    pub fn line_range(&self, line: usize) -> std::ops::Range<usize> {
        let starts = self.line_starts();
        starts[line - 1]..starts.get(line).map_or(self.text.len(), |next| next - 1)
    }

    /// From 1, in characters.
    pub fn column_of(&self, offset: u32) -> usize {
        1 + self.text[self.line_range(self.line_of(offset)).start..offset as usize].chars().count()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    all: Vec<Arc<Source>>,
}

impl Sources {
    pub fn add(&mut self, name: &str, folder: PathBuf, text: String) -> SourceId {
        self.all.push(Arc::new(Source {
            name: name.to_owned(),
            folder,
            text,
            line_starts: OnceLock::new(),
        }));
        self.all.len() as SourceId - 1
    }

    pub fn get(&self, id: SourceId) -> &Arc<Source> {
        &self.all[id as usize]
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
}
