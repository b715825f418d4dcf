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
    Gesture { gesture: Gesture },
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
