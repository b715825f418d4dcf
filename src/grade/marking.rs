//! The mark for one answer.

use super::answer::Answer;
use super::candidates::Papers;
use super::credit::Closeness;
use super::form::wrong_form;
use super::key::Question;
use super::{Key, Mark, Mistake, Status};
use crate::automata::closeness::agreement;
use crate::automata::decide::{any_difference, any_word};
use crate::automata::repair::RepairScope;
use crate::automata::{Budget, Connective, Dfa, Edge, Limit, StateDiagram, Term, Word};
use crate::diagnostic::{Diagnostic, Severity, cut};
use crate::eval::{Evaluator, Fault, Memo};
use crate::explain::{Difference, Hint, Run, hint, notation_hint, optional, shown_word};
use crate::ir::{Content, Feedback, Form, NodeId, Op};
use crate::render::diagnostics::render;
use crate::render::paint::Paint;
use crate::source::Sources;
use std::sync::Arc;

/// Steps rather than seconds bound an answer, so that a slow machine gives the same marks. The
/// verdict gets a few seconds' worth, and more if the reference is large.
const VERDICT_STEPS: u64 = 600_000_000;
const STEPS_PER_REFERENCE_EDGE: u64 = 500;
const CREDIT_STEPS: u64 = 200_000_000;
const REPAIR_STEPS: u64 = 30_000_000;

const MAX_SHOWN_DIAGNOSTICS: usize = 5;
const MAX_DRAWN_STATES: usize = 40;
const MAX_GROUPED_STATES: usize = 200;

fn rendered(diagnostics: &[Diagnostic], sources: &Sources) -> impl Iterator<Item = String> {
    diagnostics
        .iter()
        .take(MAX_SHOWN_DIAGNOSTICS)
        .map(|diagnostic| render(diagnostic, sources, Paint::Plain).trim_end().to_owned())
}

/// The mark for an answer that has errors or met a limit.
pub fn stopped(diagnostics: &[Diagnostic], sources: &Sources) -> Mark {
    let is_limit = !diagnostics.is_empty()
        && diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Limit);
    let mut diagnostics = diagnostics.to_vec();
    // The flags that raise a limit are not the student's to set.
    diagnostics
        .iter_mut()
        .filter(|diagnostic| diagnostic.severity == Severity::Limit)
        .for_each(|limit| limit.help.clear());
    let (status, opening) = if is_limit {
        (Status::Limit, "The answer is too large to check.")
    } else {
        (Status::Error, "The answer could not be read.")
    };
    Mark::zero(
        status,
        Vec::from_iter([opening.to_owned()].into_iter().chain(rendered(&diagnostics, sources)))
            .join("\n"),
    )
}

struct Marker<'a> {
    evaluator: Evaluator<'a>,
    sources: &'a Sources,
    answer: &'a Answer,
    question: &'a Question,
    shows_hints: bool,
}

enum Verdict {
    Right,
    WrongForm(String),
    /// The answer's language, and a word on which it is wrong.
    Wrong(Term, Word),
}

impl Marker<'_> {
    fn verdict(&mut self) -> Result<Verdict, Fault> {
        let (question, value) = (self.question, self.answer.value);
        if let Some(complaint) = wrong_form(&mut self.evaluator, value, &question.problem)? {
            return Ok(Verdict::WrongForm(complaint));
        }
        let term = self.evaluator.term(value)?;
        let witness = any_difference(&term, &question.reference, self.evaluator.budget)?;
        Ok(witness.map_or(Verdict::Right, |word| Verdict::Wrong(term, word)))
    }

    fn mark(&mut self, steps: u64) -> Result<Mark, Fault> {
        let (budget, score) = (self.evaluator.budget, self.question.problem.points);
        let verdict = budget.within_steps(steps, || Ok(self.verdict()))?.ok_or(Limit::Steps)?;
        Ok(match verdict? {
            Verdict::Right => Mark { score, ..Mark::zero(Status::Correct, "Correct.") },
            Verdict::WrongForm(complaint) => Mark::zero(Status::WrongForm, complaint),
            Verdict::Wrong(term, known) => self.wrong(term, known)?,
        })
    }

    /// The verdict stands, so whatever runs out of budget here is done without.
    fn wrong(&mut self, term: Term, known: Word) -> Result<Mark, Limit> {
        let (problem, budget, value) =
            (&self.question.problem, self.evaluator.budget, self.answer.value);
        let sides = [&term, &self.question.reference];
        let difference =
            optional(CREDIT_STEPS, budget, || Difference::between(sides, Some(&known), budget))?
                .unwrap_or_default();
        let scope = RepairScope {
            may_branch: problem.submit != Form::Dfa,
            max_edits: 2,
            steps: REPAIR_STEPS,
        };
        let hint = hint(
            &mut self.evaluator,
            self.sources,
            (value, self.answer.span),
            &self.question.reference,
            scope,
        )
        .ok()
        .flatten();
        let minimal = optional(CREDIT_STEPS, budget, || term.to_minimal_dfa(budget))?;
        let score = self.closeness(&term, minimal.as_ref(), hint.as_ref())?.score(problem.points);
        let witnesses = Vec::from_iter(difference.witnesses().into_iter().map(|(side, word)| {
            format!("wrongly {} {}", ["accepts", "rejects"][side], shown_word(word))
        }));
        let language = minimal
            .filter(|dfa| dfa.len() <= MAX_GROUPED_STATES)
            .map(|dfa| canonical(&dfa, budget))
            .and_then(Result::ok);
        let mistake =
            language.map(|language| Mistake { language, witnesses: witnesses.join(", ") });
        Ok(Mark {
            score,
            mistake,
            ..Mark::zero(Status::Wrong, self.feedback(&difference, hint)?.join("\n"))
        })
    }

    fn closeness(
        &self,
        term: &Term,
        minimal: Option<&Arc<Dfa>>,
        hint: Option<&Hint>,
    ) -> Result<Closeness, Limit> {
        let (question, budget) = (self.question, self.evaluator.budget);
        let both = minimal.zip(question.minimal.as_ref());
        let shares = both.map(|(given, wanted)| {
            optional(CREDIT_STEPS, budget, || agreement(given, wanted, &question.alphabet, budget))
        });
        let is_trivial = optional(CREDIT_STEPS, budget, || {
            let rejected =
                Term::pair(Connective::Minus, &Term::everything(&question.alphabet, budget)?, term);
            Ok(any_word(term, budget)?.is_none() || any_word(&rejected, budget)?.is_none())
        })?;
        Ok(Closeness {
            edits: hint.map(|hint| hint.edits),
            reference_states: question.states,
            agreement: shares.transpose()?.flatten().unwrap_or(0.0),
            is_trivial: is_trivial == Some(true),
        })
    }

    fn feedback(&self, difference: &Difference, hint: Option<Hint>) -> Result<Vec<String>, Limit> {
        let (level, budget) = (self.question.problem.feedback, self.evaluator.budget);
        if level == Feedback::None {
            return Ok(vec!["Not correct.".to_owned()]);
        }
        let mut lines = vec![format!(
            "Not correct: {}.",
            difference.sentence(["your language", "the right one"])
        )];
        let given = self.evaluator.program.as_given(self.answer.value);
        for (side, word) in difference.witnesses() {
            lines.push(format!(
                "It {} {}, which it should {}.",
                ["accepts", "rejects"][side],
                shown_word(word),
                ["reject", "accept"][side]
            ));
            if let Some(Content::NamedAutomaton(diagram)) = given.map(|given| &given.content) {
                lines.extend(
                    optional(REPAIR_STEPS, budget, || Run::of(diagram, word, budget))?
                        .map(|run| format!("  The run: {}.", run.story())),
                );
            }
        }
        let (value, reference) = (self.answer.value, &self.question.reference);
        let is_right = |other: &mut Evaluator| {
            Ok(any_difference(&other.term(value)?, reference, budget)?.is_none())
        };
        let misreading =
            notation_hint(&self.evaluator, value, is_right)?.map(|advice| format!("But {advice}."));
        let advice =
            hint.filter(|_| level == Feedback::Repair && self.shows_hints).map(|hint| hint.advice);
        lines.extend(
            misreading.or(advice).into_iter().chain(rendered(&self.answer.warnings, self.sources)),
        );
        Ok(lines)
    }
}

fn canonical(minimal: &Dfa, budget: &Budget) -> Result<(Vec<bool>, Vec<Edge>), Limit> {
    let nfa = Arc::new(minimal.to_nfa(budget)?).trimmed();
    Ok((nfa.accepting.clone(), StateDiagram::of_nfa(&nfa, |_| String::new(), budget)?.edges))
}

pub fn mark(papers: &Papers, question: &Question, key: &Key) -> Mark {
    let candidate = match papers.find(&question.problem.name, key.questions.len() == 1) {
        Ok(candidate) => candidate,
        Err(mark) => return *mark,
    };
    let (mut compiler, budget) = (papers.compiler.clone(), key.budget());
    compiler.defaults = question.problem.setting.clone();
    let steps = VERDICT_STEPS + STEPS_PER_REFERENCE_EDGE * question.reference.size() as u64;
    let answer =
        match budget.within_steps(steps, || Ok(Answer::lower(&mut compiler, candidate, &budget))) {
            Ok(Some(answer)) if answer.value != NodeId::UNKNOWN => answer,
            other => {
                return stopped(
                    &other.ok().flatten().map(|answer| answer.errors).unwrap_or_default(),
                    &compiler.sources,
                );
            }
        };
    let (program, sources, memo) = (&compiler.program, &compiler.sources, &mut Memo::default());
    let mut marker = Marker {
        evaluator: Evaluator::new(program, memo, 0, &budget),
        sources,
        answer: &answer,
        question,
        shows_hints: key.hints,
    };
    let mark = marker
        .mark(steps)
        .unwrap_or_else(|fault| stopped(&[fault.into_diagnostic(answer.span)], sources));
    let drawn = program.as_given(answer.value).and_then(|given| given.content.drawn());
    let regex = if let Op::Regex(literal) = &program.node(answer.value).op {
        Some(cut(&literal.text, 2_000))
    } else {
        None
    };
    Mark {
        drawing: drawn
            .filter(|graph| {
                graph.states.len() <= MAX_DRAWN_STATES && graph.edges.len() <= 10 * MAX_DRAWN_STATES
            })
            .cloned(),
        regex,
        ..mark
    }
}
