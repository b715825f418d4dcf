//! A problem with its right answers worked out, once for a whole class.

use super::copies::{QuestionPart, question_parts};
use crate::automata::descriptions::Description;
use crate::automata::follows::Construction;
use crate::automata::proofs::Regularity;
use crate::automata::{Automaton, Dfa, Limit, Machine, SymbolSet, Term, Word};
use crate::diagnostic::{Code, Diagnostic, counted};
use crate::eval::{EvalError, Evaluator};
use crate::ir::{Builtin, Form, NodeId, Op, Problem, Program, Type, WordTask};
use crate::source::Sources;
use num_bigint::BigInt;
use std::sync::Arc;

/// A reference whose DFA takes more steps than this is compared as it stands.
const MINIMIZING_STEPS: u64 = 300_000_000;

/// A minimal DFA this many times larger than the reference is slower to compare with.
const MAX_GROWTH: usize = 64;

/// The most words in a list, whether the key's or a student's.
pub const MAX_LISTED_WORDS: usize = 1_000;

pub struct ExpectedLanguage {
    pub term: Term,
    pub minimal: Option<Arc<Dfa>>,
    /// The size of the minimal complete DFA, or of the reference if that is out of reach.
    pub states: usize,
    pub alphabet: Arc<SymbolSet>,
}

pub enum Expected {
    Language(ExpectedLanguage),
    /// If the start is free, what a Moore machine writes before the first symbol does not count.
    Machine {
        machine: Arc<Machine>,
        is_start_free: bool,
    },
    /// The result, and the automata that it is made from.
    Construction {
        result: Construction,
        inputs: Vec<Construction>,
    },
    /// A proof that the language is not regular, or else an automaton for it.
    Proof {
        language: Description,
        automaton: Option<ExpectedLanguage>,
        is_refuted: bool,
    },
    SomeWords {
        language: Description,
        count: usize,
    },
    /// The listed words that are in the language, and the others.
    Ticks {
        members: Vec<Word>,
        others: Vec<Word>,
    },
    Number(BigInt),
    Truth(bool),
    /// The sheet has no key, so only the form of an answer is checked.
    Withheld,
}

impl Expected {
    /// The language that an automaton or a regex is compared with, if it has an automaton.
    pub fn language(&self) -> Option<&ExpectedLanguage> {
        match self {
            Expected::Language(language) | Expected::Proof { automaton: Some(language), .. } => {
                Some(language)
            }
            _ => None,
        }
    }
}

pub struct Solution {
    pub problem: Problem,
    /// The answer, and then each `also`. There are none under `submit manual`.
    pub(super) readings: Vec<Expected>,
    /// The words of the answer, if it is a language or a construction.
    pub(super) language: Option<Term>,
    pub(super) question_parts: Vec<QuestionPart>,
    pub given: GivenWeight,
}

/// What the `given` definitions would earn as answers.
#[derive(Default)]
pub struct GivenWeight {
    /// The largest share of one that is wrong.
    pub share: f64,
    /// One of them is right, but perhaps for its form.
    pub is_right: bool,
    /// The name of one that is right in its form too.
    pub answer: Option<String>,
}

fn expected_language(evaluator: &mut Evaluator, id: NodeId) -> Result<ExpectedLanguage, EvalError> {
    let budget = evaluator.budget;
    let term = evaluator.term(id)?;
    let minimal = budget.attempt(MINIMIZING_STEPS, || term.to_minimal_dfa(budget))?;
    let states =
        if minimal.is_some() { evaluator.minimal_dfa(id)?.state_count() } else { term.size() };
    let compact =
        minimal.clone().filter(|dfa| dfa.size() <= MAX_GROWTH.saturating_mul(term.size()));
    let term = compact.map_or(term, |dfa| Term::Leaf(Automaton::Dfa(dfa)));
    let alphabet = evaluator.program.node(id).alphabet.symbols.clone();
    Ok(ExpectedLanguage { term, minimal, states, alphabet })
}

fn expected_ticks(
    evaluator: &mut Evaluator,
    language: NodeId,
    among: NodeId,
) -> Result<Expected, EvalError> {
    let listed = evaluator.first_words(among, MAX_LISTED_WORDS + 1)?;
    if listed.len() > MAX_LISTED_WORDS {
        return Err(Limit::Size("words in `among`", MAX_LISTED_WORDS).into());
    }
    let mut members = Vec::new();
    let mut others = Vec::new();
    for word in listed {
        if evaluator.accepts(language, &word)? { members.push(word) } else { others.push(word) }
    }
    Ok(Expected::Ticks { members, others })
}

/// Whether it is the Moore form of a Mealy machine, whose first output courses choose freely.
fn is_moore_form(program: &Program, mut id: NodeId) -> bool {
    while program.node(id).op == Op::Call(Builtin::Minimize) {
        id = program.node(id).operands[0];
    }
    let node = program.node(id);
    node.op == Op::Call(Builtin::ToMoore) && program.node(node.operands[0]).ty != node.ty
}

fn expected(
    evaluator: &mut Evaluator,
    problem: &Problem,
    id: NodeId,
) -> Result<Expected, EvalError> {
    Ok(match (evaluator.program.node(id).ty, problem.word_task) {
        (Type::Unknown, _) => Expected::Withheld,
        (Type::Machine(_), _) => Expected::Machine {
            machine: evaluator.machine(id)?,
            is_start_free: is_moore_form(evaluator.program, id),
        },
        (Type::Number, _) => Expected::Number(evaluator.number(id)?),
        (Type::Truth, _) => Expected::Truth(evaluator.truth(id)?),
        (_, Some(WordTask::Count(count))) => {
            let alphabet = evaluator.program.node(id).alphabet.symbols.clone();
            let language = match evaluator.is_described(id)? {
                true => evaluator.description(id)?,
                false => Description::of_term(evaluator.term(id)?, alphabet),
            };
            Expected::SomeWords { language, count }
        }
        (_, Some(WordTask::Among(among))) => expected_ticks(evaluator, id, among)?,
        _ if matches!(problem.submit, Form::Proof(_)) => {
            let regularity = evaluator.regularity(id)?;
            let is_regular = matches!(regularity, Regularity::Regular(_));
            Expected::Proof {
                language: evaluator.description(id)?,
                automaton: is_regular.then(|| expected_language(evaluator, id)).transpose()?,
                is_refuted: matches!(regularity, Regularity::NotRegular(_)),
            }
        }
        _ if problem.submit == Form::Construction => {
            let inputs = evaluator.copies(id)?;
            Expected::Construction { result: evaluator.construction(id)?, inputs }
        }
        _ => Expected::Language(expected_language(evaluator, id)?),
    })
}

/// A warning if nobody could solve the problem, or everybody could by guessing.
fn impossibility(
    evaluator: &mut Evaluator,
    problem: &Problem,
    readings: &[Expected],
) -> Result<Option<Diagnostic>, EvalError> {
    let warning = |message: &str, label: &str, help: &str| {
        let warning = Diagnostic::warning(Code::ImpossibleProblem, message);
        Some(warning.at(problem.span, label).help(help))
    };
    Ok(match (readings, problem.max_states) {
        ([Expected::Language(ExpectedLanguage { minimal: Some(dfa), .. })], Some(most))
            if problem.submit == Form::Dfa && dfa.len() > most =>
        {
            let states = counted(dfa.len(), "state");
            let message = format!("no DFA for this answer has fewer than {states}");
            warning(&message, &format!("allows {most}"), "raise `max_states`")
        }
        ([Expected::Proof { automaton: Some(_), .. }], _)
            if problem.submit != Form::Proof(None) =>
        {
            let help = "correct the answer, or write `submit proof`";
            warning("this language is regular", "asks for a proof that it is not", help)
        }
        ([Expected::SomeWords { count, .. }], _) if !evaluator.is_described(problem.answer)? => {
            let found = evaluator.first_words(problem.answer, *count)?.len();
            let message = format!("this language has only {}", counted(found, "word"));
            warning(&message, &format!("asks for {count}"), "lower `count`")
                .filter(|_| found < *count)
        }
        ([Expected::Ticks { members, others }], _) if members.is_empty() || others.is_empty() => {
            let message = "ticking all the words, or none, solves this problem";
            warning(message, "a guess earns full marks", "list words of both kinds in `among`")
        }
        _ => None,
    })
}

impl Solution {
    pub fn of(
        evaluator: &mut Evaluator,
        sources: &Sources,
        problem: &Problem,
    ) -> Result<(Solution, Option<Diagnostic>), EvalError> {
        let ids = [problem.answer].into_iter().chain(problem.also.iter().copied());
        let readings = ids
            .filter(|_| problem.submit != Form::Manual)
            .map(|id| expected(evaluator, problem, id))
            .collect::<Result<Vec<_>, _>>()?;
        let warning = impossibility(evaluator, problem, &readings)?;
        let language = match readings.first() {
            Some(Expected::Language(language)) => Some(language.term.clone()),
            Some(Expected::Construction { .. }) => Some(evaluator.term(problem.answer)?),
            _ => None,
        };
        let question_parts = match &language {
            Some(wanted) => question_parts(evaluator, sources, problem, wanted)?,
            None => Vec::new(),
        };
        let problem = problem.clone();
        let given = GivenWeight::default();
        Ok((Solution { problem, readings, language, question_parts, given }, warning))
    }

    /// About the states and edges of the largest reference.
    pub fn size(&self) -> usize {
        let languages = self.readings.iter().filter_map(Expected::language);
        languages.map(|language| language.term.size()).max().unwrap_or(0)
    }
}
