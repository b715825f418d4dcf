//! The requests about one open text, and what the server says it can do.

use super::diagnostics::quick_fixes;
use super::documents::Documents;
use super::params::Params;
use super::places::PlaceWriter;
use super::references::{references, rename};
use crate::automata::Budget;
use crate::formatter::formatted;
use crate::ide::{
    Analysis, Completion, CompletionKind, HeadingKind, OutlineHeading, TextPositions,
};
use crate::source::TextEdit;
use serde_json::{Value, json};

/// Each change brings the whole text: a script is small, and nothing can fall out of step.
const FULL_SYNC: u8 = 1;

pub fn capabilities() -> Value {
    json!({
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": FULL_SYNC, "save": true },
            "hoverProvider": true,
            "completionProvider": {},
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        },
        "serverInfo": { "name": "fa", "version": env!("CARGO_PKG_VERSION") },
    })
}

pub struct TextRequest<'a> {
    analysis: &'a mut Analysis,
    documents: &'a Documents,
    params: &'a Params,
    /// The byte at the request's position.
    offset: usize,
}

/// Gives the result, which is `None` where there is nothing to say, or a refusal.
pub type Handler = fn(&mut TextRequest) -> Result<Option<Value>, String>;

pub fn handler(method: &str) -> Option<Handler> {
    Some(match method {
        "textDocument/hover" => |request| Ok(request.hover()),
        "textDocument/completion" => |request| Ok(Some(request.completions())),
        "textDocument/definition" => |request| Ok(request.definition()),
        "textDocument/references" => |request| Ok(request.references()),
        "textDocument/prepareRename" => |request| Ok(request.name_to_rename()),
        "textDocument/rename" => |request| request.rename().map(Some),
        "textDocument/documentSymbol" => |request| Ok(Some(request.outline())),
        "textDocument/formatting" => |request| Ok(request.formatting()),
        "textDocument/codeAction" => |request| Ok(Some(request.quick_fixes())),
        "fa/preview" => |request| Ok(request.preview()),
        _ => return None,
    })
}

/// The protocol's `CompletionItemKind`.
fn completion_number(kind: CompletionKind) -> u8 {
    match kind {
        CompletionKind::Function => 3,
        CompletionKind::Value => 6,
        CompletionKind::Keyword => 14,
        CompletionKind::State => 20,
        CompletionKind::Symbol => 21,
    }
}

/// The protocol's `SymbolKind`.
fn symbol_number(kind: HeadingKind) -> u8 {
    match kind {
        HeadingKind::Problem => 2,
        HeadingKind::Block => 5,
        HeadingKind::Function => 12,
        HeadingKind::Value => 13,
        HeadingKind::State => 22,
    }
}

fn document_symbol(heading: &OutlineHeading, places: &mut PlaceWriter) -> Value {
    json!({
        "name": heading.name,
        "detail": heading.detail,
        "kind": symbol_number(heading.kind),
        "range": places.range(heading.span),
        "selectionRange": places.range(heading.name_span),
        "children": Value::from_iter(heading.parts.iter().map(|part| document_symbol(part, places))),
    })
}

impl<'a> TextRequest<'a> {
    pub fn new(analysis: &'a mut Analysis, documents: &'a Documents, params: &'a Params) -> Self {
        let offset = TextPositions::new(analysis.text()).offset_at(params.position.into());
        TextRequest { analysis, documents, params, offset }
    }

    fn places(&self) -> PlaceWriter<'_> {
        PlaceWriter::new(self.analysis, self.documents)
    }

    /// Plain text, so that nothing in a script is read as Markdown.
    fn hover(&mut self) -> Option<Value> {
        let hover = self.analysis.hover(self.offset)?;
        let text = Vec::from_iter([hover.title].into_iter().chain(hover.facts)).join("\n");
        let contents = json!({ "kind": "plaintext", "value": text });
        Some(json!({ "contents": contents, "range": self.places().range(hover.span) }))
    }

    fn completions(&self) -> Value {
        let (word, completions) = self.analysis.completions(self.offset);
        let mut places = self.places();
        let item = |completion: Completion| {
            json!({
                "label": completion.text,
                "kind": completion_number(completion.kind),
                "detail": completion.detail,
                "documentation": completion.help,
                "textEdit": places.edit(&TextEdit::new(word, &completion.text)),
            })
        };
        completions.into_iter().map(item).collect()
    }

    fn definition(&self) -> Option<Value> {
        if let Some(file) = self.analysis.import_at(self.offset) {
            let top = json!({ "line": 0, "character": 0 });
            return Some(
                json!({ "uri": self.documents.uri(&file), "range": { "start": top, "end": top } }),
            );
        }
        Some(self.places().location(self.analysis.mention_at(self.offset)?.definition))
    }

    fn references(&self) -> Option<Value> {
        let definition =
            self.analysis.file_place(self.analysis.mention_at(self.offset)?.definition);
        Some(references(&definition, self.params.context.include_declaration, self.documents))
    }

    fn name_to_rename(&self) -> Option<Value> {
        let mention = self.analysis.mention_at(self.offset)?;
        let name = self.analysis.sources().text(mention.site).trim_matches('"');
        Some(json!({ "range": self.places().range(mention.site), "placeholder": name }))
    }

    fn rename(&self) -> Result<Value, String> {
        let mention =
            self.analysis.mention_at(self.offset).ok_or("there is no name or state here")?;
        let definition = self.analysis.file_place(mention.definition);
        rename(&definition, self.params.new_name.trim(), self.documents)
    }

    fn outline(&self) -> Value {
        let mut places = self.places();
        self.analysis
            .outline()
            .iter()
            .map(|heading| document_symbol(heading, &mut places))
            .collect()
    }

    /// A text with a syntax error gets no edit; its diagnostics say why.
    fn formatting(&self) -> Option<Value> {
        let source = self.analysis.source;
        let text = formatted(source, self.analysis.text(), &Budget::default()).ok()?;
        let changes = text != self.analysis.text();
        let edit = changes.then(|| TextEdit::new(self.analysis.sources().whole(source), text));
        Some(edit.iter().map(|edit| self.places().edit(edit)).collect())
    }

    fn quick_fixes(&self) -> Value {
        let positions = TextPositions::new(self.analysis.text());
        let start = positions.offset_at(self.params.range.start.into());
        let end = positions.offset_at(self.params.range.end.into());
        quick_fixes(self.analysis, self.documents, start..end)
    }

    /// A picture of the automaton under the cursor, or why there is none.
    fn preview(&mut self) -> Option<Value> {
        let focus = self.analysis.focus_at(self.offset)?;
        Some(match self.analysis.picture(&focus) {
            Ok(svg) => json!({ "title": focus.title, "svg": svg }),
            Err(error) => json!({ "title": focus.title, "message": error.message }),
        })
    }
}
