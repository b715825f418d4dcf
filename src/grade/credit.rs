//! The share of the points that a wrong answer earns: the kinder of two measures.

/// What an answer would approach as one slip became a smaller and smaller part of it.
const BEST_BY_EDITS: f64 = 0.9;

/// Lower, since an answer can be right about most words with the wrong idea.
const BEST_BY_WORDS: f64 = 0.8;

/// Accepting everything or nothing is often one edit away, and shows no work.
const BEST_IF_TRIVIAL: f64 = 0.2;

pub struct Closeness {
    /// The fewest edits that mend it, if a search found them.
    pub edits: Option<usize>,
    /// Of the reference's minimal DFA, with its dead state.
    pub reference_states: usize,
    /// From 0 to 1; see [`crate::automata::closeness::agreement`].
    pub agreement: f64,
    /// It accepts every word, or none.
    pub is_trivial: bool,
}

impl Closeness {
    /// In whole hundredths of a point, rounded down.
    pub fn score(&self, points: f64) -> f64 {
        let by_edits = self.edits.map_or(0.0, |edits| {
            BEST_BY_EDITS * (1.0 - edits as f64 / (self.reference_states + 1) as f64)
        });
        let share = by_edits.max(BEST_BY_WORDS * self.agreement).min(if self.is_trivial {
            BEST_IF_TRIVIAL
        } else {
            1.0
        });
        // The nudge keeps 0.6 from becoming 0.59 for want of exact fractions.
        (share * points * 100.0 + 1e-6).floor() / 100.0
    }
}
