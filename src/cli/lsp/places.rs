//! Spans as the protocol's ranges, locations and edits.

use super::documents::Documents;
use crate::ide::{Analysis, TextPositions};
use crate::source::{SourceId, Span, TextEdit};
use gen_lsp_types::{self as lsp, Location, Position, Range, WorkspaceEdit};
use rustc_hash::FxHashMap;

/// Writes the places of one analysis.
pub struct PlaceWriter<'a> {
    analysis: &'a Analysis,
    documents: &'a Documents,
    /// The URI and the positions of each source met so far.
    sources: FxHashMap<SourceId, (String, TextPositions<'a>)>,
}

impl<'a> PlaceWriter<'a> {
    pub fn new(analysis: &'a Analysis, documents: &'a Documents) -> PlaceWriter<'a> {
        PlaceWriter { analysis, documents, sources: FxHashMap::default() }
    }

    fn source(&mut self, source: SourceId) -> &(String, TextPositions<'a>) {
        self.sources.entry(source).or_insert_with(|| {
            let uri = self.documents.uri(&self.analysis.file_of(source));
            (uri, TextPositions::new(&self.analysis.sources().get(source).text))
        })
    }

    pub fn range(&mut self, span: Span) -> Range {
        let (_, positions) = self.source(span.source);
        let [start, end] = [span.start, span.end].map(|offset| {
            let place = positions.line_column(offset as usize);
            Position { line: place.line as u32, character: place.column as u32 }
        });
        Range { start, end }
    }

    pub fn location(&mut self, span: Span) -> Location {
        Location { uri: self.source(span.source).0.as_str().into(), range: self.range(span) }
    }

    pub fn edit(&mut self, edit: &TextEdit) -> lsp::TextEdit {
        lsp::TextEdit { range: self.range(edit.span), new_text: edit.text.clone() }
    }

    pub fn add_changes(&mut self, edits: &[TextEdit], whole: &mut WorkspaceEdit) {
        let changes = whole.changes.get_or_insert_default();
        for edit in edits {
            changes.entry(self.location(edit.span).uri).or_default().push(self.edit(edit));
        }
    }
}
