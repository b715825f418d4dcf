//! Assessment: how one answer compares with what a problem expects. Turning that into points is the
//! grader's job.

mod assessor;
mod form;
mod languages;
mod others;
mod solution;

pub use assessor::Assessor;
pub use solution::Solution;

#[derive(Clone, Debug, Default)]
pub struct Assessment {
    /// What is wrong with its form, if anything.
    pub form_fault: Option<String>,
    /// Whatever its form.
    pub is_right: bool,
    pub closeness: Closeness,
    /// Lines that show it to be wrong, and give little away.
    pub findings: Vec<String>,
    /// Lines that lead to the fix.
    pub advice: Vec<String>,
    /// The notation or convention under which it would be right, as a sentence.
    pub other_reading: Option<String>,
    pub differs_only_on_empty_word: bool,
    pub class: Option<AnswerClass>,
}

/// What all answers that are wrong in the same way share.
#[derive(Clone, Debug)]
pub struct AnswerClass {
    pub identity: String,
    /// For the instructor, whatever the level of feedback.
    pub summary: String,
    /// Its first words, which can tell it from another class with the same summary.
    pub first_words: Vec<String>,
}

/// The measurements from which a wrong answer's credit follows.
#[derive(Clone, Debug, Default)]
pub enum Closeness {
    #[default]
    Unmeasured,
    Language {
        /// The fewest edits that fix it, if a search found them.
        edits: Option<usize>,
        /// Of the reference's minimal DFA, with its dead state.
        reference_states: usize,
        /// From 0 to 1; see [`crate::automata::closeness::agreement`].
        agreement: f64,
        /// It accepts every word, or none.
        is_trivial: bool,
    },
    /// From 0 for a blind guess to 1: of a machine's outputs, or of the words that were ticked.
    Agreement(f64),
    Cells {
        right: usize,
        by_guessing: usize,
        all: usize,
    },
    Words {
        right: usize,
        wrong: usize,
        wanted: usize,
    },
}
