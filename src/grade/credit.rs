//! Partial credit: the share of the points that a wrong answer earns.

use super::assessment::{Assessment, Closeness, Solution};
use crate::ir::Problem;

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

fn share_if_wrong(closeness: &Closeness) -> f64 {
    match *closeness {
        Closeness::Unmeasured => 0.0,
        Closeness::Language { edits, reference_states, agreement, is_trivial } => {
            let by_edits = edits.map_or(0.0, |edits| {
                BEST_BY_EDITS * (1.0 - edits as f64 / (reference_states + 1) as f64)
            });
            let share = by_edits.max(BEST_BY_WORDS * agreement);
            if is_trivial { share.min(BEST_IF_TRIVIAL) } else { share }
        }
        Closeness::Agreement(agreement) => BEST_BY_WORDS * agreement,
        Closeness::Cells { right, by_guessing, all } => {
            let chance = (by_guessing as f64).max(all as f64 / 2.0);
            BEST_BY_EDITS * ratio(right as f64 - chance, all as f64 - chance)
        }
        Closeness::Words { right, wrong, wanted } => {
            BEST_BY_WORDS * ratio(right.min(wanted) as f64 - wrong as f64, wanted as f64)
        }
    }
}

/// In whole hundredths of a point, rounded down.
fn points_for(share: f64, problem: &Problem) -> f64 {
    if share >= 1.0 {
        return problem.points;
    }
    // The nudge keeps 0.6 from becoming 0.59 for want of exact fractions.
    (share * problem.points * 100.0 + 1e-6).floor() / 100.0
}

fn share(assessment: &Assessment) -> f64 {
    if assessment.is_right { 1.0 } else { share_if_wrong(&assessment.closeness) }
}

/// What an answer would score if its form did not count.
pub fn score_in_any_form(assessment: &Assessment, solution: &Solution) -> f64 {
    let problem = &solution.problem;
    points_for(share(assessment), problem)
}

pub fn score(assessment: &Assessment, solution: &Solution) -> f64 {
    let problem = &solution.problem;
    let kept = if assessment.form_fault.is_some() { problem.form_credit } else { 1.0 };
    points_for(kept * share(assessment), problem)
}
