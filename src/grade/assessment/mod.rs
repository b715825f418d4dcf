//! Assessment: how one answer compares with what a problem expects. `credit` turns that into points.

mod assessor;
mod copies;
mod form;
mod languages;
mod others;
mod proofs;
mod readings;
mod solution;

use crate::automata::follows::CellScore;
use crate::explain::runs::verb_for;
pub use assessor::Assessor;
pub use form::FormFault;
pub use solution::{MAX_LISTED_WORDS, Solution};

use crate::diagnostic::{Help, Note};

#[derive(Clone, Debug, Default)]
pub struct Assessment {
    pub form_fault: Option<FormFault>,
    /// It says the right thing, whatever its form.
    pub is_right: bool,
    pub closeness: Closeness,
    /// These show it to be wrong, and give little away.
    pub findings: Vec<Note>,
    /// These lead to the fix.
    pub advice: Vec<Note>,
    pub repair: Option<Help>,
    pub differs_only_on_empty_word: bool,
    /// It is a Moore machine that is right but for what it writes before the first symbol.
    pub differs_only_at_start: bool,
    /// It is an expression that `fa` works out.
    pub is_computed: bool,
    /// The name of the given definition, or of the key's operand, that it is a copy of.
    pub copy_of: Option<String>,
    /// It is an automaton of the question, less some edges.
    pub is_pruned_copy: bool,
    /// It has the language of a construction's result, but not its states and edges.
    pub uses_other_method: bool,
    /// It is a proof that was only tested, for the values up to this one.
    pub tested_up_to: Option<usize>,
    pub group: Option<AnswerGroup>,
}

impl Assessment {
    pub fn right() -> Assessment {
        Assessment { is_right: true, ..Assessment::default() }
    }

    /// Answers with the same `summary` are wrong in the same way.
    fn wrong(summary: String, details: Vec<String>) -> Assessment {
        let findings = vec![Note { text: format!("Not correct: {summary}."), details }];
        let group = Some(AnswerGroup::new(summary.clone(), summary));
        Assessment { findings, group, ..Assessment::default() }
    }

    pub fn is_correct(&self) -> bool {
        self.is_right && self.form_fault.is_none()
    }
}

fn wrong_verdict(word: &str, is_accepted: bool) -> String {
    let should = if is_accepted { "reject" } else { "accept" };
    format!("{} {word}, which it should {should}", verb_for(is_accepted))
}

/// What all answers that are wrong in the same way share.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct AnswerGroup {
    pub identity: String,
    /// This is for the instructor, whatever the level of feedback.
    pub summary: String,
    /// Its first words, which can tell it from another group with the same summary.
    pub first_words: Vec<String>,
}

impl AnswerGroup {
    pub fn new(identity: String, summary: String) -> AnswerGroup {
        AnswerGroup { identity, summary, first_words: Vec::new() }
    }
}

/// The measurements from which a wrong answer's credit follows.
#[derive(Clone, Debug, Default)]
pub enum Closeness {
    #[default]
    Unmeasured,
    Language {
        /// The fewest edits that fix it, if a search found them.
        edits: Option<usize>,
        /// The size of the reference's minimal DFA, with its dead state.
        reference_states: usize,
        /// From 0 to 1; see [`crate::automata::closeness::agreement`].
        agreement: f64,
        /// It accepts every word, or none.
        is_trivial: bool,
    },
    /// From 0 for a blind guess to 1: of a machine's outputs, or of the words that were ticked.
    Agreement(f64),
    Cells(CellScore),
    Words {
        right: usize,
        wrong: usize,
        wanted: usize,
    },
}
