//! The assessment of proofs that a language is not regular, and of automata that are offered for one.

use super::{AnswerGroup, Assessment};
use crate::automata::descriptions::{Description, WordSearch};
use crate::automata::proofs::{ProofFlaw, ProofVerdict};
use crate::automata::{Connective, Limit};
use crate::diagnostic::{Note, sentence};
use crate::eval::{EvalError, Evaluator, SEARCH_STEPS};
use crate::explain::flaws::{Prospect, flaw_report, prospect, short_word};
use crate::ir::NodeId;

fn wrong(summary: String, details: Vec<String>, advice: Vec<Note>) -> Assessment {
    Assessment {
        findings: vec![Note { text: format!("Not correct: {summary}."), details }],
        advice,
        group: Some(AnswerGroup { identity: summary.clone(), summary, first_words: Vec::new() }),
        ..Assessment::default()
    }
}

/// Whether the language is regular is never said, since that may be the question.
pub fn proof(
    evaluator: &mut Evaluator,
    value: NodeId,
    language: &Description,
    is_regular: bool,
    wants_advice: bool,
) -> Result<Assessment, EvalError> {
    let checked = evaluator.checked_proof(value, language)?;
    let flaw = match &checked.verdict {
        ProofVerdict::Proved => return Ok(Assessment { is_right: true, ..Assessment::default() }),
        ProofVerdict::Tested(_) if is_regular => &ProofFlaw::LanguageIsRegular,
        &ProofVerdict::Tested(last) => {
            return Ok(Assessment {
                is_right: true,
                tested_up_to: Some(last),
                ..Assessment::default()
            });
        }
        ProofVerdict::Refuted(flaw) => flaw,
    };
    let report = flaw_report(&checked, flaw)?;
    let has_good_word = wants_advice
        && matches!(prospect(&checked, flaw, evaluator.budget), Ok(Prospect::OtherCounts(_)));
    let advice = if has_good_word {
        "the word is a good one, so think again about how many copies of y to take"
    } else {
        report.advice
    };
    let details = report.details.iter().map(|detail| sentence(detail)).collect();
    Ok(wrong(report.finding, details, vec![sentence(advice).into()]))
}

/// For a language of which `fa` has no automaton.
pub fn automaton(
    evaluator: &mut Evaluator,
    value: NodeId,
    language: &Description,
    is_refuted: bool,
) -> Result<Assessment, EvalError> {
    let budget = evaluator.budget;
    let answer = evaluator.description(value)?;
    let word = match answer
        .combine(Connective::Xor, language, budget)?
        .find_word(SEARCH_STEPS, budget)?
    {
        WordSearch::Nothing => return Ok(Assessment { is_right: true, ..Assessment::default() }),
        WordSearch::Shortest(word) | WordSearch::Some(word) => word,
        WordSearch::NothingBelow(_) if is_refuted => {
            return Ok(wrong(
                "it is wrong about some long word".to_owned(),
                Vec::new(),
                Vec::new(),
            ));
        }
        WordSearch::NothingBelow(_) => return Err(Limit::Steps.into()),
    };
    let (does, should) =
        if answer.accepts(&word, budget)? { ("accepts", "reject") } else { ("rejects", "accept") };
    Ok(wrong(
        format!("it {does} {}, which it should {should}", short_word(&word)),
        Vec::new(),
        Vec::new(),
    ))
}
