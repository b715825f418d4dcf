//! Partial credit: the share of the points that a wrong answer earns.

use super::assessment::{Assessment, Closeness, Solution};
use crate::ir::{Credit, Problem};

/// What an answer would approach as one mistake became a smaller and smaller part of it.
const BEST_BY_EDITS: f64 = 0.9;

/// Lower, since an answer can be right about most words with the wrong idea.
const BEST_BY_WORDS: f64 = 0.8;

/// Accepting everything or nothing is often one edit away, and shows no work.
const BEST_IF_TRIVIAL: f64 = 0.2;

/// `part` of `whole`, where less than nothing counts as nothing.
fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { (part / whole).clamp(0.0, 1.0) } else { 0.0 }
}

pub fn share_if_wrong(closeness: &Closeness, credit: Credit) -> f64 {
    match *closeness {
        _ if credit == Credit::None => 0.0,
        Closeness::Unmeasured => 0.0,
        Closeness::Language { edits, reference_states, agreement, is_trivial } => {
            let by_edits = edits.map_or(0.0, |edits| {
                BEST_BY_EDITS * (1.0 - edits as f64 / (reference_states + 1) as f64)
            });
            let by_words = if credit == Credit::All { BEST_BY_WORDS * agreement } else { 0.0 };
            let share = by_edits.max(by_words);
            if is_trivial { share.min(BEST_IF_TRIVIAL) } else { share }
        }
        // Only a language is measured by edits.
        _ if credit == Credit::Edits => 0.0,
        Closeness::Agreement(agreement) => BEST_BY_WORDS * agreement,
        Closeness::Cells(score) => BEST_BY_EDITS * score.above_chance(),
        Closeness::Words { right, wrong, wanted } => {
            BEST_BY_WORDS * ratio(right.min(wanted) as f64 - wrong as f64, wanted as f64)
        }
    }
}

/// The points are rounded down to whole hundredths.
fn points_for(share: f64, problem: &Problem) -> f64 {
    if share >= 1.0 {
        return problem.points;
    }
    // The nudge keeps 0.6 from becoming 0.59 for want of exact fractions.
    (share * problem.points * 100.0 + 1e-6).floor() / 100.0
}

/// A wrong answer earns only what it gains over the best definition that is given.
fn share(assessment: &Assessment, solution: &Solution) -> f64 {
    let problem = &solution.problem;
    let is_copy = assessment.copy_of.is_some() || assessment.is_pruned_copy;
    if assessment.is_right {
        1.0
    } else if is_copy && !problem.given.is_empty() {
        0.0
    } else {
        (share_if_wrong(&assessment.closeness, problem.credit) - solution.given.share).max(0.0)
    }
}

/// What an answer would score if its form did not count.
pub fn score_in_any_form(assessment: &Assessment, solution: &Solution) -> f64 {
    points_for(share(assessment, solution), &solution.problem)
}

pub fn score(assessment: &Assessment, solution: &Solution) -> f64 {
    let kept = match assessment.form_fault {
        None => 1.0,
        // The form was all of the work.
        Some(_) if assessment.is_computed || solution.given.is_right => 0.0,
        Some(_) => solution.problem.form_credit,
    };
    points_for(kept * share(assessment, solution), &solution.problem)
}
