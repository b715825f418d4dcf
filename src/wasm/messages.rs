//! What the page is told. Places are in UTF-16 code units.

use crate::diagnostic::{HelpLine, Note, Severity};
use crate::grade::Status;
use crate::ide::{Completion, Control, Conversion, Highlight, ShownDefinition};
use crate::render::picture::scene::Scene;
use crate::syntax::ast::BlockKind;
use serde::Serialize;

/// Gives each type its form in JSON, and for the tests its form in TypeScript.
macro_rules! messages {
    ($($item:item)*) => {$(
        #[derive(Clone, Serialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(rename_all = "camelCase")]
        $item
    )*};
}

messages! {
    /// Each is named as the question that it answers.
    #[serde(tag = "to", content = "value")]
    pub enum PageAnswer {
        Analyse(PageResults),
        View(Option<PageView>),
        Complete { range: PageRange, options: Vec<Completion> },
        Hover(Option<PageHover>),
        Gesture(PageChange),
        NewBlock(String),
        NewSymbols(Vec<String>),
        Play(Vec<PagePlayback>),
        Convert(String),
        Compare(String),
        Test(PageChange),
        Tikz(String),
        Export(String),
        Read(String),
        Bring { text: String, checks: Vec<PageReport> },
        Entry(PageEntryResults),
        Sheet(Vec<PageTask>),
        Mark(PageMark),
        Entries(Option<Vec<String>>),
        Fill(PageChange),
        HandIn(String),
        AnswersIn(Vec<Option<String>>),
    }

    pub struct PageRange { pub from: usize, pub to: usize }

    pub struct PageChange { pub from: usize, pub to: usize, pub insert: String }

    /// A place to quote. It has no range if it is in another file.
    pub struct PagePlace {
        pub range: Option<PageRange>,
        pub file: String,
        pub line: usize,
        pub text: String,
    }

    pub struct PageLabel { pub place: PagePlace, pub message: String }

    pub struct PageHelp { pub text: String, pub lines: Vec<HelpLine> }

    pub struct PageReport {
        pub severity: Severity,
        pub code: &'static str,
        pub message: String,
        pub range: PageRange,
        pub labels: Vec<PageLabel>,
        pub notes: Vec<Note>,
        pub help: Option<PageHelp>,
        pub fix: Vec<PageChange>,
    }

    #[serde(tag = "kind")]
    pub enum PageOutcome {
        Passed { statement: PagePlace },
        Printed { statement: PagePlace, html: String },
        Reported { statement: PagePlace, report: PageReport, witnesses: Vec<String> },
        Save { statement: PagePlace, file: String },
    }

    pub struct PageChoice { pub title: String, pub range: PageRange }

    /// The automaton under the cursor.
    pub struct PageView {
        pub title: String,
        pub range: Option<PageRange>,
        /// Only a block that gestures can edit has a kind.
        pub kind: Option<BlockKind>,
        pub picture: Option<Scene>,
        /// Why there is no picture.
        pub trouble: Option<String>,
        pub choices: Vec<PageChoice>,
        pub conversions: Vec<Conversion>,
        pub tests: Vec<PageTest>,
    }

    pub struct PageTest {
        /// As it could be typed.
        pub word: String,
        pub expected: Option<bool>,
        /// It is unknown while the automaton has an error.
        pub succeeds: Option<bool>,
        /// What a machine writes.
        pub output: String,
    }

    pub struct PageResults {
        pub highlights: Vec<(usize, usize, Highlight)>,
        pub checks: Vec<PageReport>,
        pub is_sound: bool,
        pub outcomes: Vec<PageOutcome>,
        pub has_problems: bool,
        pub view: Option<PageView>,
    }

    pub struct PageEntryResults {
        pub is_unfinished: bool,
        pub is_sound: bool,
        pub checks: Vec<PageReport>,
        pub outcomes: Vec<PageOutcome>,
        /// Each name in scope, with what it is.
        pub names: Vec<(String, &'static str)>,
    }

    pub struct PageHover { pub range: PageRange, pub title: String, pub facts: Vec<String> }

    pub struct PageFrame {
        pub states: Vec<String>,
        pub edges: Vec<(String, String)>,
        pub output: Vec<String>,
    }

    pub struct PagePlayback {
        /// As it could be typed.
        pub word: String,
        pub symbols: Vec<String>,
        pub frames: Vec<PageFrame>,
        pub succeeds: bool,
    }

    pub struct PageTask {
        pub name: String,
        pub title: String,
        pub points: f64,
        pub starter: String,
        pub control: Control,
        pub given: Vec<ShownDefinition>,
        /// Only the form of an answer can be checked.
        pub lacks_answer: bool,
    }

    pub struct PageMark {
        pub status: Status,
        pub score: f64,
        pub notes: Vec<Note>,
        pub repair: Option<PageHelp>,
        /// All the feedback as the grader prints it, if that quotes errors or warnings.
        pub printed: Option<String>,
    }
}
