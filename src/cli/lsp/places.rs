//! Spans as the protocol's ranges, locations and edits.

use super::documents::Documents;
use crate::ide::{Analysis, TextPositions};
use crate::source::{SourceId, Span, TextEdit};
use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};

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

    pub fn range(&mut self, span: Span) -> Value {
        let (_, positions) = self.source(span.source);
        let position = |offset: u32| {
            let place = positions.line_column(offset as usize);
            json!({ "line": place.line, "character": place.column })
        };
        json!({ "start": position(span.start), "end": position(span.end) })
    }

    pub fn location(&mut self, span: Span) -> Value {
        json!({ "uri": self.source(span.source).0, "range": self.range(span) })
    }

    pub fn edit(&mut self, edit: &TextEdit) -> Value {
        json!({ "range": self.range(edit.span), "newText": edit.text })
    }

    /// Adds edits to the `changes` of a workspace edit, which are lists by URI.
    pub fn add_changes(&mut self, edits: &[TextEdit], changes: &mut Map<String, Value>) {
        for edit in edits {
            let uri = self.source(edit.span.source).0.clone();
            if let Value::Array(list) = changes.entry(uri).or_insert(json!([])) {
                list.push(self.edit(edit));
            }
        }
    }
}
