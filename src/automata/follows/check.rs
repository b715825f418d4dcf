//! A table against all the forms of a construction.

use super::checker::TableChecker;
use super::forms::Construction;
use super::verdict::TableCheck;
use crate::automata::{Budget, Limit, StateDiagram};

fn followed_form(
    given: &StateDiagram,
    construction: &Construction,
    budget: &Budget,
) -> Result<Option<TableCheck>, Limit> {
    construction.find_form(budget, |form| {
        let checker = TableChecker::new(given, form, budget)?;
        checker.right_matching()?.map(|matching| checker.verdict(&matching)).transpose()
    })
}

/// Whether `given` is one form of the construction, whole. Dead states may be left out, or one trap
/// may stand for them. Unreachable rows are allowed, and states may be renamed, but names that are
/// sets or pairs must be right.
pub fn follows(
    given: &StateDiagram,
    construction: &Construction,
    budget: &Budget,
) -> Result<bool, Limit> {
    Ok(followed_form(given, construction, budget)?.is_some())
}

/// The same question, answered cell by cell.
pub fn check_table(
    given: &StateDiagram,
    construction: &Construction,
    budget: &Budget,
) -> Result<TableCheck, Limit> {
    if let Some(check) = followed_form(given, construction, budget)? {
        return Ok(check);
    }
    let mut usual_score = None;
    let mut nearest: Option<TableCheck> = None;
    construction.find_form(budget, |form| {
        let checker = TableChecker::new(given, form, budget)?;
        let matching = checker.near_matching()?;
        let check = checker.verdict(&matching)?;
        usual_score.get_or_insert(check.score);
        if nearest.as_ref().is_none_or(|best| check.score.wrong() < best.score.wrong()) {
            nearest = Some(check);
        }
        Ok(None::<()>)
    })?;
    let (mut nearest, usual_score) = nearest.zip(usual_score).expect("there is a usual form");
    if nearest.first_wrong.is_some() && usual_score.above_chance() > nearest.score.above_chance() {
        nearest.score = usual_score;
    }
    Ok(nearest)
}
