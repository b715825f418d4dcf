//! The parts of the client's messages that the server reads.

use crate::ide::LineColumn;
use serde::Deserialize;

#[derive(Clone, Copy, Default, Deserialize)]
pub struct WirePosition {
    line: usize,
    character: usize,
}

impl From<WirePosition> for LineColumn {
    fn from(position: WirePosition) -> LineColumn {
        LineColumn { line: position.line, column: position.character }
    }
}

#[derive(Clone, Copy, Default, Deserialize)]
pub struct WireRange {
    pub start: WirePosition,
    pub end: WirePosition,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct TextDocument {
    pub uri: String,
    pub version: Option<i64>,
    pub text: String,
}

#[derive(Deserialize)]
pub struct ContentChange {
    /// All of it, which is what the server asks for.
    pub text: String,
}

#[derive(Deserialize)]
pub struct WorkspaceFolder {
    pub uri: String,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct ReferenceContext {
    pub include_declaration: bool,
}

/// The protocol gives each field one meaning in all messages, so one type reads them all.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Params {
    pub text_document: TextDocument,
    pub content_changes: Vec<ContentChange>,
    pub position: WirePosition,
    pub range: WireRange,
    pub context: ReferenceContext,
    pub new_name: String,
    pub root_uri: Option<String>,
    pub workspace_folders: Option<Vec<WorkspaceFolder>>,
}

impl Params {
    pub fn read(params: serde_json::Value) -> Result<Params, serde_json::Error> {
        serde_json::from_value::<Option<Params>>(params).map(Option::unwrap_or_default)
    }
}
