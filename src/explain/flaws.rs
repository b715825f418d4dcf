//! Why a proof fails: its smallest counterexample, and what would mend it.

use super::runs::shown_word;
use crate::automata::proofs::{
    FoolingFlaw, Proof, ProofFlaw, ProofVerdict, PumpingFault, PumpingFlaw, PumpingProof,
    known_automaton,
};
use crate::automata::{Budget, Limit, Symbol};
use crate::eval::CheckedProof;
use crate::spelling;

const TRIAL_STEPS: u64 = 40_000_000;

/// A longer word is shown by its blocks.
const MAX_SPELT_SYMBOLS: usize = 16;

/// The lists of counts that are tried in place of the student's.
const OTHER_COUNTS: [&[usize]; 4] = [&[2], &[0], &[3], &[0, 2]];

pub struct FlawReport {
    /// A clause that names the mistake, with the smallest values.
    pub finding: String,
    /// The words that show it.
    pub details: Vec<String>,
    /// What to change. It is not a right proof, so a grader may show it.
    pub advice: &'static str,
}

/// What is known of other proofs, which may give the answer away.
pub enum Prospect {
    LanguageIsRegular,
    OtherCounts(&'static [usize]),
    Unknown,
}

pub fn short_word(word: &[Symbol]) -> String {
    match word.len() {
        0 => "ε".to_owned(),
        1..=MAX_SPELT_SYMBOLS => spelling::word(word),
        _ => spelling::as_blocks(word).unwrap_or_else(|| shown_word(word)),
    }
}

fn pumping_report(
    checked: &CheckedProof,
    flaw: &PumpingFlaw,
    language: &str,
) -> Result<FlawReport, Limit> {
    let (p, counts) = (&checked.block.variables[0], &checked.block.counts);
    let word = short_word(&flaw.word);
    let report = |finding: String, details, advice| {
        Ok(FlawReport { finding: format!("for {p} = {}, {finding}", flaw.p), details, advice })
    };
    let (x, y) = match flaw.fault {
        PumpingFault::NoWord => {
            return report(
                "an exponent of the word is negative".to_owned(),
                Vec::new(),
                "the word must exist for every pumping length from 1 up",
            );
        }
        PumpingFault::NotInLanguage => {
            return report(
                format!("the word {word} is not in {language}"),
                Vec::new(),
                "the lemma speaks only of words of the language, so begin with one",
            );
        }
        PumpingFault::TooShort => {
            let advice = "the lemma speaks only of words that are at least as long as the pumping length, so put that in an exponent";
            return report(format!("the word {word} is shorter than {p}"), Vec::new(), advice);
        }
        PumpingFault::Split { x, y } => (x, y),
    };
    let [front, middle, back] =
        [0..x, x..x + y, x + y..flaw.word.len()].map(|part| short_word(&flaw.word[part]));
    let mut details =
        vec![format!("the word {word} splits into x = {front}, y = {middle}, z = {back}")];
    for &count in counts {
        let pumped = short_word(&PumpingProof::pumped(&flaw.word, x, y, count)?);
        details.push(format!("x y^{count} z = {pumped} is in {language}"));
    }
    let advice = match counts[..] {
        [1] => "one copy of y gives the word itself, so take none or several",
        _ => {
            "you do not choose the split: the word must leave the language whichever y lies in its first symbols"
        }
    };
    report(format!("one split stays in {language} when it is pumped"), details, advice)
}

fn fooling_report(checked: &CheckedProof, flaw: &FoolingFlaw, language: &str) -> FlawReport {
    let [i, j] = &checked.block.variables;
    let values = format!("for {i} = {} and {j} = {}", flaw.i, flaw.j);
    let Some([first, second, suffix]) = &flaw.words else {
        let finding = format!("{values}, an exponent is negative");
        return FlawReport {
            finding,
            details: Vec::new(),
            advice: "the words and the suffix must exist for all values from 0 up",
        };
    };
    if first == second {
        let finding = format!("{values}, both words are {}", short_word(first));
        return FlawReport {
            finding,
            details: Vec::new(),
            advice: "the words must all differ, so put their variable in an exponent",
        };
    }
    let verb = if flaw.are_in_language { "is" } else { "is not" };
    let joined =
        |word: &[Symbol]| format!("{} {verb} in {language}", short_word(&[word, suffix].concat()));
    FlawReport {
        finding: format!(
            "{values}, the suffix {} does not tell {} from {}",
            short_word(suffix),
            short_word(first),
            short_word(second)
        ),
        details: vec![joined(first), joined(second)],
        advice: "the suffix must put just one of the two words into the language; it may depend on either index",
    }
}

pub fn flaw_report(checked: &CheckedProof, flaw: &ProofFlaw) -> Result<FlawReport, Limit> {
    let language =
        if checked.block.closures.is_empty() { "the language" } else { "the new language" };
    Ok(match flaw {
        ProofFlaw::Pumping(flaw) => pumping_report(checked, flaw, language)?,
        ProofFlaw::Fooling(flaw) => fooling_report(checked, flaw, language),
        ProofFlaw::LanguageIsRegular => FlawReport {
            finding: "it holds for small values, but not for all".to_owned(),
            details: Vec::new(),
            advice: "look at what the language allows of very long words",
        },
    })
}

pub fn prospect(
    checked: &CheckedProof,
    flaw: &ProofFlaw,
    budget: &Budget,
) -> Result<Prospect, Limit> {
    if let (
        Proof::Pumping(proof),
        ProofFlaw::Pumping(PumpingFlaw { fault: PumpingFault::Split { .. }, .. }),
    ) = (&checked.proof, flaw)
    {
        for counts in OTHER_COUNTS.into_iter().filter(|counts| *counts != proof.counts) {
            let other =
                Proof::Pumping(PumpingProof { word: proof.word.clone(), counts: counts.to_vec() });
            if budget.optional(TRIAL_STEPS, || other.check(&checked.language, budget))?
                == Some(ProofVerdict::Proved)
            {
                return Ok(Prospect::OtherCounts(counts));
            }
        }
    }
    let automaton =
        budget.search(4 * TRIAL_STEPS, || known_automaton(&checked.language, budget))?;
    Ok(if automaton.is_some() { Prospect::LanguageIsRegular } else { Prospect::Unknown })
}
