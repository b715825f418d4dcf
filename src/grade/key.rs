//! An instructor's key, checked and worked out once for the whole class.

use crate::automata::{Automaton, Budget, Dfa, Limits, SymbolSet, Term};
use crate::diagnostic::{Code, Diagnostic, counted};
use crate::eval::Fault;
use crate::formats::Commas;
use crate::ir::{Action, Form, Problem};
use crate::session::{Script, Session, Sink, Tally};
use std::path::PathBuf;
use std::sync::Arc;

/// A reference whose DFA takes more steps than this is compared as it stands.
const MINIMIZING_STEPS: u64 = 300_000_000;

pub struct Question {
    pub problem: Problem,
    pub reference: Term,
    pub minimal: Option<Arc<Dfa>>,
    /// Of the minimal complete DFA, or the size of the reference if that is out of reach.
    pub states: usize,
    pub alphabet: Arc<SymbolSet>,
}

pub struct Key {
    pub questions: Vec<Question>,
    /// The true paths of the key and of all that it reads, which no submission may see.
    pub files: Vec<PathBuf>,
    /// For each answer by itself.
    pub limits: Limits,
    pub commas: Commas,
    pub hints: bool,
}

fn question(session: &mut Session, problem: &Problem, budget: &Budget) -> Result<Question, Fault> {
    let mut evaluator = session.evaluator(budget);
    let (term, alphabet) = (
        evaluator.term(problem.answer)?,
        evaluator.program.node(problem.answer).alphabet.symbols.clone(),
    );
    let minimal = budget.attempt(MINIMIZING_STEPS, || term.to_minimal_dfa(budget))?;
    let complete = minimal.as_ref().map(|_| evaluator.minimal_dfa(problem.answer)).transpose()?;
    let states = complete.map_or(term.size(), |complete| complete.state_count());
    let compact = minimal.clone().filter(|dfa| dfa.size() <= 64 * term.size());
    let reference = compact.map_or(term, |dfa| Term::Leaf(Automaton::Dfa(dfa)));
    Ok(Question { problem: problem.clone(), reference, minimal, states, alphabet })
}

fn impossible_size(Question { problem, minimal, .. }: &Question) -> Option<Diagnostic> {
    let (most, needed) = (problem.max_states?, minimal.as_ref()?.len());
    let message = format!("no DFA for this answer has fewer than {}", counted(needed, "state"));
    let warning = Diagnostic::warning(Code::ImpossibleProblem, message)
        .at(problem.span, format!("allows {most}"));
    (problem.submit == Form::Dfa && needed > most).then(|| warning.help("raise `max_states`"))
}

impl Key {
    /// Runs the key's assertions, but none of its other statements. One that fails makes it a bad key.
    pub fn read(
        session: &mut Session,
        script: &Script,
        limits: Limits,
        sink: &mut dyn Sink,
    ) -> (Tally, Option<Key>) {
        let (mut tally, unit) = session.check(script, sink);
        let mut assertions = unit.steps;
        assertions.retain(|step| matches!(step.action, Action::Assert { .. }) && tally.is_sound());
        tally += session.run_steps(&assertions, sink);
        let bad_key =
            |message: &str, help: &str| Diagnostic::error(Code::BadKey, message).help(help);
        if tally.failed > 0 {
            session.emit(
                &bad_key("an assertion of the key fails", "mend it before grading with this key"),
                sink,
                &mut tally,
            );
        } else if tally.is_sound() && unit.problems.is_empty() {
            session.emit(
                &bad_key(
                    "the key has no problems",
                    "add a block like `problem Ends01 { answer /(0|1)*01/ }`",
                ),
                sink,
                &mut tally,
            );
        }
        let (mut questions, budget) = (Vec::new(), session.budget());
        for problem in if tally.is_sound() { &unit.problems[..] } else { &[] } {
            let remark = match question(session, problem, &budget) {
                Ok(question) => impossible_size(questions.push_mut(question)),
                Err(fault) => Some(fault.into_diagnostic(problem.span)),
            };
            remark.iter().for_each(|remark| session.emit(remark, sink, &mut tally));
        }
        let (files, commas, hints) =
            (session.compiler.files.inputs(), session.compiler.commas, !session.options.no_hints);
        (tally, tally.is_sound().then_some(Key { questions, files, limits, commas, hints }))
    }

    pub fn max_score(&self) -> f64 {
        super::total(self.questions.iter().map(|question| question.problem.points))
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.limits.clone(), Arc::default())
    }
}
