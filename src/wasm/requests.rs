//! What the page may ask. Each request holds its text, so that the module can be restarted at any
//! time. Places are in UTF-16 code units.

use crate::ide::{Conversion, Gesture, TestEdit};
use crate::syntax::ast::BlockKind;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct PageRequest {
    pub text: String,
    /// The cursor, which also chooses the automaton.
    #[serde(default)]
    pub at: usize,
    #[serde(flatten)]
    pub question: Question,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "ask", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Question {
    Analyse { unlimited: bool },
    View,
    Complete,
    Hover,
    Gesture { gesture: PageGesture },
    NewSymbols { label: String },
    NewBlock { kind: BlockKind, name: Option<String> },
    Play { words: String },
    Convert { to: Conversion, shows_steps: bool },
    Compare { other: String },
    Test { edit: TestEdit },
    Tikz,
    Export { extension: String },
    Read { file: String },
    Bring { file: String, name: Option<String> },
    Entry { earlier: Vec<String>, entry: String },
    Sheet { sheet: String },
    Mark { sheet: String, task: usize },
    Entries { sheet: String, task: usize },
    Fill { sheet: String, task: usize, typed: String },
    HandIn { sheet: String, answers: Vec<Option<String>> },
    AnswersIn { sheet: String },
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "do", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum PageGesture {
    Add { x: f64, y: f64 },
    Move { state: String, x: f64, y: f64 },
    Rename { state: String, name: String },
    Delete { state: String },
    Start { state: String, on: bool },
    Accept { state: String, on: bool },
    Output { state: String, output: String },
    Label { from: String, to: String, label: String, keeps_old: bool, widens_alphabet: bool },
    Disconnect { from: String, to: String },
    Kind { kind: BlockKind },
    Arrange,
}

impl From<PageGesture> for Gesture {
    fn from(gesture: PageGesture) -> Gesture {
        match gesture {
            PageGesture::Add { x, y } => Gesture::AddState { at: (x, y) },
            PageGesture::Move { state, x, y } => Gesture::MoveState { state, to: (x, y) },
            PageGesture::Rename { state, name } => Gesture::RenameState { state, name },
            PageGesture::Delete { state } => Gesture::DeleteState { state },
            PageGesture::Start { state, on } => Gesture::SetStart { state, is_start: on },
            PageGesture::Accept { state, on } => Gesture::SetAccepting { state, is_accepting: on },
            PageGesture::Output { state, output } => Gesture::SetOutput { state, output },
            PageGesture::Label { from, to, label, keeps_old, widens_alphabet } => {
                Gesture::SetLabel { from, to, label, keeps_old, widens_alphabet }
            }
            PageGesture::Disconnect { from, to } => Gesture::DeleteEdges { from, to },
            PageGesture::Kind { kind } => Gesture::SetKind(kind),
            PageGesture::Arrange => Gesture::ForgetPositions,
        }
    }
}
