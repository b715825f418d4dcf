//! The requests about one open text, and what the server says it can do.

use super::diagnostics::quick_fixes;
use super::documents::Documents;
use super::messages::{ResponseError, parameter};
use super::places::PlaceWriter;
use super::references::{references, rename};
use crate::automata::Budget;
use crate::formatter::formatted;
use crate::ide::{
    Analysis, Completion, CompletionKind, HeadingKind, LineColumn, OutlineHeading, TextPositions,
};
use crate::source::TextEdit;
use gen_lsp_types::{self as lsp, CompletionItemKind, DocumentSymbol, Location, SymbolKind};
use serde_json::{Value, json};

pub fn capabilities() -> lsp::InitializeResult {
    let sync = lsp::TextDocumentSyncOptions {
        open_close: Some(true),
        // Each change brings the whole text: a script is small, and nothing can fall out of step.
        change: Some(lsp::TextDocumentSyncKind::Full),
        save: Some(true.into()),
        ..Default::default()
    };
    let rename = lsp::RenameOptions { prepare_provider: Some(true), ..Default::default() };
    let code_action_kinds = Some(vec![lsp::CodeActionKind::QuickFix]);
    let actions = lsp::CodeActionOptions { code_action_kinds, ..Default::default() };
    let capabilities = lsp::ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(Default::default()),
        definition_provider: Some(true.into()),
        references_provider: Some(true.into()),
        rename_provider: Some(rename.into()),
        document_symbol_provider: Some(true.into()),
        document_formatting_provider: Some(true.into()),
        code_action_provider: Some(actions.into()),
        ..Default::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").to_owned());
    let server_info = Some(lsp::ServerInfo { name: "fa".to_owned(), version });
    lsp::InitializeResult { capabilities, server_info }
}

pub struct TextRequest<'a> {
    pub analysis: &'a mut Analysis,
    pub documents: &'a Documents,
    pub params: &'a Value,
}

/// Gives the result, which is null where there is nothing to say.
pub type Handler = fn(&mut TextRequest) -> Result<Value, ResponseError>;

pub fn handler(method: &str) -> Option<Handler> {
    Some(match method {
        "textDocument/hover" => |request| Ok(json!(request.hover(request.cursor()?))),
        "textDocument/completion" => |request| Ok(json!(request.completions(request.cursor()?))),
        "textDocument/definition" => |request| Ok(json!(request.definition(request.cursor()?))),
        "textDocument/references" => |request| Ok(json!(request.references(request.cursor()?))),
        "textDocument/prepareRename" => |request| Ok(json!(request.old_name(request.cursor()?))),
        "textDocument/rename" => |request| Ok(json!(request.rename()?)),
        "textDocument/documentSymbol" => |request| Ok(json!(request.outline())),
        "textDocument/formatting" => |request| Ok(json!(request.formatting())),
        "textDocument/codeAction" => |request| Ok(json!(request.quick_fixes()?)),
        "fa/preview" => |request| Ok(json!(request.preview(request.cursor()?))),
        _ => return None,
    })
}

#[expect(deprecated, reason = "the type has no default to fill that field with")]
fn document_symbol(heading: &OutlineHeading, places: &mut PlaceWriter) -> DocumentSymbol {
    DocumentSymbol {
        name: heading.name.clone(),
        detail: Some(heading.detail.clone()),
        kind: match heading.kind {
            HeadingKind::Problem => SymbolKind::Module,
            HeadingKind::Block => SymbolKind::Class,
            HeadingKind::Function => SymbolKind::Function,
            HeadingKind::Value => SymbolKind::Variable,
            HeadingKind::State => SymbolKind::EnumMember,
        },
        range: places.range(heading.span),
        selection_range: places.range(heading.name_span),
        children: Some(heading.parts.iter().map(|part| document_symbol(part, places)).collect()),
        tags: None,
        deprecated: None,
    }
}

impl TextRequest<'_> {
    fn offset(&self, position: lsp::Position) -> usize {
        let place =
            LineColumn { line: position.line as usize, column: position.character as usize };
        TextPositions::new(self.analysis.text()).offset_at(place)
    }

    /// The byte at the request's position.
    fn cursor(&self) -> Result<usize, ResponseError> {
        Ok(self.offset(parameter(self.params, "position")?))
    }

    fn places(&self) -> PlaceWriter<'_> {
        PlaceWriter::new(self.analysis, self.documents)
    }

    /// Plain text, so that nothing in a script is read as Markdown.
    fn hover(&mut self, cursor: usize) -> Option<lsp::Hover> {
        let hover = self.analysis.hover(cursor)?;
        let value = Vec::from_iter([hover.title].into_iter().chain(hover.facts)).join("\n");
        let contents = lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value }.into();
        Some(lsp::Hover { contents, range: Some(self.places().range(hover.span)) })
    }

    fn completions(&self, cursor: usize) -> Vec<lsp::CompletionItem> {
        let (word, completions) = self.analysis.completions(cursor);
        let mut places = self.places();
        let item = |completion: Completion| lsp::CompletionItem {
            text_edit: Some(places.edit(&TextEdit::new(word, &completion.text)).into()),
            label: completion.text,
            kind: Some(match completion.kind {
                CompletionKind::Function => CompletionItemKind::Function,
                CompletionKind::Value => CompletionItemKind::Variable,
                CompletionKind::Keyword => CompletionItemKind::Keyword,
                CompletionKind::State => CompletionItemKind::EnumMember,
                CompletionKind::Symbol => CompletionItemKind::Constant,
            }),
            detail: Some(completion.detail),
            documentation: Some(completion.help.into()),
            ..Default::default()
        };
        completions.into_iter().map(item).collect()
    }

    fn definition(&self, cursor: usize) -> Option<Location> {
        if let Some(file) = self.analysis.import_at(cursor) {
            let uri = self.documents.uri(&file).into();
            return Some(Location { uri, range: lsp::Range::default() });
        }
        Some(self.places().location(self.analysis.mention_at(cursor)?.definition))
    }

    fn references(&self, cursor: usize) -> Option<Vec<Location>> {
        let definition = self.analysis.file_place(self.analysis.mention_at(cursor)?.definition);
        let with_definition = self.params["context"]["includeDeclaration"] == true;
        Some(references(&definition, with_definition, self.documents))
    }

    fn old_name(&self, cursor: usize) -> Option<lsp::PrepareRenamePlaceholder> {
        let site = self.analysis.mention_at(cursor)?.site;
        let placeholder = self.analysis.sources().text(site).trim_matches('"').to_owned();
        Some(lsp::PrepareRenamePlaceholder { range: self.places().range(site), placeholder })
    }

    fn rename(&self) -> Result<lsp::WorkspaceEdit, ResponseError> {
        let name: String = parameter(self.params, "newName")?;
        let nothing = || ResponseError::failed("there is no name or state here");
        let mention = self.analysis.mention_at(self.cursor()?).ok_or_else(nothing)?;
        let definition = self.analysis.file_place(mention.definition);
        rename(&definition, name.trim(), self.documents).map_err(ResponseError::failed)
    }

    fn outline(&self) -> Vec<DocumentSymbol> {
        let (headings, mut places) = (self.analysis.outline(), self.places());
        headings.iter().map(|heading| document_symbol(heading, &mut places)).collect()
    }

    /// A text with a syntax error gets no edit; its diagnostics say why.
    fn formatting(&self) -> Option<Vec<lsp::TextEdit>> {
        let source = self.analysis.source;
        let text = formatted(source, self.analysis.text(), &Budget::default()).ok()?;
        let changes = text != self.analysis.text();
        let edit = changes.then(|| TextEdit::new(self.analysis.sources().whole(source), text));
        Some(edit.iter().map(|edit| self.places().edit(edit)).collect())
    }

    fn quick_fixes(&self) -> Result<Vec<lsp::CodeAction>, ResponseError> {
        let lsp::Range { start, end } = parameter(self.params, "range")?;
        Ok(quick_fixes(self.analysis, self.documents, self.offset(start)..self.offset(end)))
    }

    /// A picture of the automaton under the cursor, or why there is none.
    fn preview(&mut self, cursor: usize) -> Option<Value> {
        let focus = self.analysis.focus_at(cursor)?;
        Some(match self.analysis.picture(&focus) {
            Ok(svg) => json!({ "title": focus.title, "svg": svg }),
            Err(error) => json!({ "title": focus.title, "message": error.message }),
        })
    }
}
