//! The assessment of a language.

use super::assessor::Assessor;
use super::solution::ExpectedLanguage;
use super::{AnswerGroup, Assessment, Closeness, wrong_verdict};
use crate::automata::closeness::agreement;
use crate::automata::decide::{any_difference, any_word};
use crate::automata::faults::differ_only_on_empty_word;
use crate::automata::repair::RepairScope;
use crate::automata::{Budget, Connective, Dfa, Limit, StateDiagram, Term, Word, counting};
use crate::diagnostic::{Note, brief_word};
use crate::eval::EvalError;
use crate::explain::diagnosis::Diagnosis;
use crate::explain::difference::Difference;
use crate::explain::repairs::{HintSearch, Repairs};
use crate::explain::runs::{Run, derivation_story, shown_word, verb_for};
use crate::explain::written::WrittenRegex;
use crate::ir::{ConstantValue, Feedback, Form};
use std::sync::Arc;

/// Steps rather than seconds bound each measurement, so that a slow machine gives the same marks.
const CREDIT_STEPS: u64 = 200_000_000;
const REPAIR_STEPS: u64 = 30_000_000;
const MAX_CREDITED_EDITS: usize = 2;

/// A larger language is not grouped with others.
const MAX_GROUPED_STATES: usize = 200;
const FIRST_WORDS: usize = 40;

fn group_of(
    minimal: &Arc<Dfa>,
    difference: &Difference,
    budget: &Budget,
) -> Result<AnswerGroup, Limit> {
    let nfa = Arc::new(minimal.to_nfa(budget)?).trimmed();
    let edges = StateDiagram::of_nfa(&nfa, |_| String::new(), budget)?.edges;
    let verdict = |(side, word): (usize, &Word)| {
        format!("wrongly {} {}", verb_for(side == 0), shown_word(word))
    };
    let first_words = counting::first_words(&Term::from((*nfa).clone()), FIRST_WORDS, budget)?;
    Ok(AnswerGroup {
        identity: format!("{:?} {edges:?}", nfa.accepting),
        summary: Vec::from_iter(difference.witnesses().into_iter().map(verdict)).join(", "),
        first_words: first_words.iter().map(|word| brief_word(word)).collect(),
    })
}

/// Only words over the key's alphabet count, so that no alphabet of the answer's own changes its
/// credit.
fn closeness(
    term: &Term,
    minimal: Option<Arc<Dfa>>,
    wanted: &ExpectedLanguage,
    edits: Option<usize>,
    budget: &Budget,
) -> Result<Closeness, Limit> {
    let everything = Term::everything(&wanted.alphabet, budget)?;
    let is_within =
        term.leaves().iter().all(|leaf| leaf.classes().alphabet().is_subset(&wanted.alphabet));
    let within =
        if is_within { term.clone() } else { Term::pair(Connective::And, term, &everything) };
    let minimal = if is_within {
        minimal
    } else {
        budget.optional(CREDIT_STEPS, || within.to_minimal_dfa(budget))?
    };
    let agreement = match (&minimal, &wanted.minimal) {
        (Some(given), Some(right)) => {
            budget.optional(CREDIT_STEPS, || agreement(given, right, &wanted.alphabet, budget))?
        }
        _ => None,
    };
    let is_trivial = budget.optional(CREDIT_STEPS, || {
        let rejected = Term::pair(Connective::Minus, &everything, term);
        Ok(any_word(&within, budget)?.is_none() || any_word(&rejected, budget)?.is_none())
    })?;
    Ok(Closeness::Language {
        edits,
        reference_states: wanted.states,
        agreement: agreement.unwrap_or(0.0),
        is_trivial: is_trivial == Some(true),
    })
}

impl Assessor<'_> {
    pub(super) fn language(&mut self, wanted: &ExpectedLanguage) -> Result<Assessment, EvalError> {
        let value = self.value;
        let budget = self.evaluator.budget;
        let (term, witness) = self.within_steps(|assessor| {
            let term = assessor.evaluator.term(value)?;
            let witness = any_difference(&term, &wanted.term, budget)?;
            Ok((term, witness))
        })?;
        match witness {
            Some(witness) => Ok(self.wrong_language(&term, &witness, wanted)?),
            None => Ok(Assessment::right()),
        }
    }

    /// The verdict stands, so whatever runs out of budget here is done without.
    fn wrong_language(
        &mut self,
        term: &Term,
        witness: &Word,
        wanted: &ExpectedLanguage,
    ) -> Result<Assessment, Limit> {
        let value = self.value;
        let budget = self.evaluator.budget;
        let sides = [term, &wanted.term];
        let difference = budget
            .optional(CREDIT_STEPS, || Difference::between(sides, Some(witness), budget))?
            .unwrap_or_default();
        let scope = RepairScope {
            may_branch: self.solution.problem.submit != Form::Dfa,
            max_edits: MAX_CREDITED_EDITS,
            steps: REPAIR_STEPS,
        };
        let notation = self.solution.problem.setting.notation;
        let Assessor { sources, wants_advice, .. } = *self;
        let search =
            HintSearch { sources, budget, wanted: &wanted.term, scope, wants_advice, notation };
        let Repairs { credited_edits: edits, hint } =
            search.repairs(&mut self.evaluator, value, self.span).unwrap_or_default();
        let minimal = budget.optional(CREDIT_STEPS, || term.to_minimal_dfa(budget))?;
        let closeness = budget
            .optional(u64::MAX, || closeness(term, minimal.clone(), wanted, edits, budget))?;
        let advice = match self.wants_advice {
            true => self.advice(sides, &difference, hint.is_some())?,
            false => Vec::new(),
        };
        let may_be_only_empty = difference.witnesses().iter().any(|(_, word)| word.is_empty());
        let group = match minimal.filter(|dfa| dfa.len() <= MAX_GROUPED_STATES) {
            Some(dfa) => budget.optional(CREDIT_STEPS, || group_of(&dfa, &difference, budget))?,
            None => None,
        };
        Ok(Assessment {
            closeness: closeness.unwrap_or_default(),
            findings: self.findings(&difference)?,
            advice,
            repair: hint.map(|hint| hint.help),
            differs_only_on_empty_word: may_be_only_empty
                && budget.optional(REPAIR_STEPS, || differ_only_on_empty_word(sides, budget))?
                    == Some(true),
            group,
            ..Assessment::default()
        })
    }

    /// Why the answer is wrong. The regexes of all its wrong words are never given, since those of
    /// an answer with no words would be the key's.
    fn advice(
        &self,
        sides: [&Term; 2],
        difference: &Difference,
        has_repair: bool,
    ) -> Result<Vec<Note>, Limit> {
        let answer = (self.value, "your answer".to_owned());
        let diagnosis = Diagnosis::new(&self.evaluator, answer, 0, sides, difference);
        let too_few = diagnosis.too_few_states("Your DFA")?;
        let reason = match diagnosis.classic()? {
            None if !has_repair && too_few.is_none() => diagnosis.particular()?,
            classic => classic,
        };
        Ok(reason.map(Note::from).into_iter().chain(too_few).collect())
    }

    /// These speak only of the answer's own text, and of one word in each direction.
    fn findings(&mut self, difference: &Difference) -> Result<Vec<Note>, Limit> {
        let budget = self.evaluator.budget;
        if self.solution.problem.feedback == Feedback::None {
            return Ok(Vec::new());
        }
        let regex = WrittenRegex::of(&mut self.evaluator, self.value, self.span, self.sources);
        let regex = regex.ok().flatten();
        let constant =
            self.evaluator.program.as_constant(self.value).map(|constant| &constant.value);
        let relation = difference.sentence(["your language", "the right one"]);
        let mut findings = vec![Note::from(format!("Not correct: {relation}."))];
        for (side, word) in difference.witnesses() {
            let story = || match constant {
                Some(ConstantValue::Automaton(automaton)) => {
                    Ok(Some(format!("The run: {}.", Run::of(automaton, word, budget)?.story())))
                }
                Some(ConstantValue::Grammar(grammar)) => Ok(Some(format!(
                    "In your grammar: {}.",
                    derivation_story(grammar, word, budget)?
                ))),
                _ if let Some(regex) = &regex => {
                    Ok(Some(format!("In your regex: {}.", regex.run(word, budget)?.story())))
                }
                _ => Ok(None),
            };
            findings.push(Note {
                text: format!("It {}.", wrong_verdict(&shown_word(word), side == 0)),
                details: Vec::from_iter(budget.search(REPAIR_STEPS, story)?),
            });
        }
        Ok(findings)
    }
}
