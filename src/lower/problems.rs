//! `problem` blocks.

use super::lowerer::Lowerer;
use crate::automata::DiagramKind;
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::ir::{
    Credit, Feedback, Form, Given, NodeId, Problem, Requirement, Shape, Type, WordTask,
};
use crate::source::Span;
use crate::syntax::ast::{Atom, Expr, ExprKind, Field, Quoting};
use indexmap::IndexMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ProblemLine {
    Answer,
    Also,
    Points,
    Submit,
    Count,
    Among,
    MaxStates,
    Require,
    FormCredit,
    Named,
    Feedback,
    Given,
    Credit,
}

const LINES: &[(&str, ProblemLine)] = &[
    ("answer", ProblemLine::Answer),
    ("also", ProblemLine::Also),
    ("points", ProblemLine::Points),
    ("submit", ProblemLine::Submit),
    ("count", ProblemLine::Count),
    ("among", ProblemLine::Among),
    ("max_states", ProblemLine::MaxStates),
    ("require", ProblemLine::Require),
    ("form_credit", ProblemLine::FormCredit),
    ("named", ProblemLine::Named),
    ("feedback", ProblemLine::Feedback),
    ("given", ProblemLine::Given),
    ("credit", ProblemLine::Credit),
];
const REPEATABLE_LINES: &[ProblemLine] =
    &[ProblemLine::Also, ProblemLine::Require, ProblemLine::Named, ProblemLine::Given];

/// The words that begin the lines of a problem.
pub fn problem_words() -> Vec<&'static str> {
    LINES.iter().map(|&(word, _)| word).collect()
}

const CREDITS: &[(&str, Credit)] = &[("none", Credit::None), ("edits", Credit::Edits)];
const FEEDBACKS: [(&str, Feedback); 3] =
    [("none", Feedback::None), ("words", Feedback::Words), ("repair", Feedback::Repair)];

const MAX_POINTS: f64 = 1e6;

/// The most words that a problem may ask for.
const MAX_COUNT: usize = 1_000;

/// The choice that `text` names, or else the choices in words.
fn choose<T: Copy>(choices: &[(&str, T)], text: &str) -> Result<T, String> {
    let names = || Vec::from_iter(choices.iter().map(|(name, _)| backticked(name))).join(", ");
    let chosen = choices.iter().find(|(name, _)| *name == text);
    chosen.map(|&(_, choice)| choice).ok_or_else(|| format!("one of {}", names()))
}

fn number_in<T: std::str::FromStr + PartialOrd>(
    range: std::ops::RangeInclusive<T>,
    text: &str,
    wanted: &str,
) -> Result<T, String> {
    text.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| wanted.to_owned())
}

/// The texts of `"first"` or `{"ex 1", "first"}`.
fn aliases(value: &Expr) -> Result<Vec<String>, String> {
    let members = match &value.kind {
        ExprKind::Set(members) => &members[..],
        _ => std::slice::from_ref(value),
    };
    let text = |member: &Expr| {
        let atom = member.as_atom().filter(|atom| atom.quoting == Quoting::Double)?;
        atom.text.contains(char::is_alphanumeric).then(|| atom.text.clone())
    };
    members
        .iter()
        .map(text)
        .collect::<Option<_>>()
        .ok_or_else(|| "names in quotes, like `{\"ex 1\", \"first\"}`".to_owned())
}

/// Whether two answers can be readings of one task.
fn are_of_one_kind(first: Type, second: Type) -> bool {
    first == second || first.shape().is_some() && second.shape().is_some()
}

impl Lowerer<'_> {
    pub(super) fn problem(&mut self, name: &Atom, title: Option<&Atom>, fields: &[Option<Field>]) {
        self.check_new_names(std::slice::from_ref(name));
        // Answers are found by file names, in any letter case.
        let is_namesake = |other: &&Problem| other.name.to_lowercase() == name.text.to_lowercase();
        if let Some(first) = self.unit.problems.iter().find(is_namesake) {
            self.report_duplicate(&name.text, name.span, first.span);
        }
        let mut problem = Problem {
            name: name.text.clone(),
            span: name.span,
            title: title.map(|title| title.text.clone()).unwrap_or_default(),
            aliases: Vec::new(),
            given: Vec::new(),
            answer: NodeId::UNKNOWN,
            also: Vec::new(),
            points: 1.0,
            submit: Form::Any,
            has_submit_line: false,
            word_task: None,
            max_states: None,
            requirements: Vec::new(),
            form_credit: 0.0,
            credit: Credit::All,
            feedback: Feedback::Words,
            setting: self.scope.setting.clone(),
        };
        let errors = self.error_count();
        let mut seen = IndexMap::<ProblemLine, Span>::new();
        for field in fields.iter().flatten() {
            let Ok(line) = choose(LINES, &field.name.text) else {
                self.report_unknown_line(&field.name);
                continue;
            };
            if let Some(first) = seen.insert(line, field.name.span)
                && !REPEATABLE_LINES.contains(&line)
            {
                self.report_duplicate(&field.name.text, field.name.span, first);
            }
            self.field(&mut problem, line, field);
        }
        if problem.submit == Form::Construction {
            for answer in [&mut problem.answer].into_iter().chain(&mut problem.also) {
                *answer = self.as_construction((*answer, self.compiler.program.span(*answer)));
            }
        }
        if matches!(problem.submit, Form::Proof(_)) {
            problem.credit = Credit::None;
        }
        let checks_answers = |line: &ProblemLine| {
            use ProblemLine::*;
            !matches!(line, Points | Submit | Named | Given | Feedback)
        };
        let fault = if problem.submit == Form::Manual {
            seen.keys().any(checks_answers).then_some((
                "a person marks this problem, so it has no answer to check",
                "keep only `points`, `given` and `named`, or remove `submit manual`",
            ))
        } else if seen.contains_key(&ProblemLine::Also)
            && !seen.contains_key(&ProblemLine::Answer)
            && self.error_count() == errors
            && fields.iter().all(Option::is_some)
        {
            Some(("`also` needs an `answer`", "write `answer` for the first reading"))
        } else if seen.contains_key(&ProblemLine::Count) && seen.contains_key(&ProblemLine::Among) {
            Some(("a problem has `count` or `among`, but not both", "remove one of them"))
        } else if self.error_count() == errors && problem.answer != NodeId::UNKNOWN {
            self.contradiction(&problem)
        } else {
            None
        };
        if let Some((message, help)) = fault {
            self.report(
                Diagnostic::error(Code::BadProblem, message)
                    .at(name.span, "in this problem")
                    .help(help),
            );
        }
        self.unit.problems.push(problem);
    }

    /// Why the lines of a problem cannot go together, and what to do.
    fn contradiction(&self, problem: &Problem) -> Option<(&'static str, &'static str)> {
        let ty = self.node(problem.answer).ty;
        let types = || problem.also.iter().map(|&also| self.node(also).ty).chain([ty]);
        let has_states = |ty: Type| ty.is_automaton() || ty == Type::Language(Shape::Regex);
        let is_machine = matches!(ty, Type::Machine(_));
        let takes_automaton = matches!(problem.submit, Form::Dfa | Form::Nfa | Form::Construction)
            || problem.submit == Form::Any && ty.shape().is_some();
        let is_of_grammars = |wanted: &Requirement| matches!(wanted, Requirement::Linear(_));
        let needs_grammar = problem.requirements.iter().any(is_of_grammars);
        let needs_automaton =
            problem.max_states.is_some() || !problem.requirements.iter().all(is_of_grammars);
        Some(match (problem.submit, ty) {
            _ if !types().all(|other| are_of_one_kind(ty, other)) => (
                "`also` must be the same kind of thing as `answer`",
                "correct it, or remove the line",
            ),
            (_, Type::Proof(_)) => (
                "the answer is a proof, but should be its language",
                "write `answer L` and `submit pumping`",
            ),
            (submit, _) if needs_grammar && submit != Form::Grammar => {
                ("`left_linear` and `right_linear` are for grammars", "write `submit grammar`")
            }
            (Form::Mealy, Type::Machine(DiagramKind::Mealy))
            | (Form::Moore, Type::Machine(DiagramKind::Moore)) => return None,
            (Form::Mealy | Form::Moore, _) => (
                "the answer is not a machine of the kind that `submit` asks for",
                "give such a machine, or convert one with `to_mealy` or `to_moore`",
            ),
            (submit, _) if submit != Form::Any && ty.shape().is_none() => (
                "the answer is not a language, but `submit` asks for one",
                "remove the `submit` line",
            ),
            (Form::Construction, _) if self.is_found_regex(problem.answer) => (
                "a construction gives an automaton, and this gives a regex",
                "write `submit regex`",
            ),
            (Form::Construction, _) if !types().all(has_states) => {
                ("the answer is not a construction", "write one like `answer determinize(N)`")
            }
            (Form::Words, _) if problem.word_task.is_none() => (
                "`submit words` does not say which words",
                "add a line like `count 3` or `among {\"a\", \"ab\"}`",
            ),
            (submit, _) if submit != Form::Words && problem.word_task.is_some() => {
                ("`count` and `among` are for lists of words", "add the line `submit words`")
            }
            (Form::Regex, _) if problem.max_states.is_some() => (
                "a regex has no states to count",
                "remove `max_states`, or ask for a `dfa` or an `nfa`",
            ),
            _ if needs_automaton && !takes_automaton && !is_machine => (
                "`max_states` and `require` are for automata and machines",
                "remove them, or ask for a `dfa` or an `nfa`",
            ),
            (Form::Nfa, _) if problem.requirements.contains(&Requirement::Minimal) => (
                "`require minimal` is for DFAs",
                "ask for a `dfa`, or bound the NFA with `max_states`",
            ),
            _ => return None,
        })
    }

    fn answer(&mut self, value: &Expr) -> NodeId {
        let answer = self.expr(value);
        if self.node(answer).ty.shape().is_some() {
            self.as_language(answer, value.span)
        } else {
            answer
        }
    }

    /// Sets what the line says, or gives what should have followed its name.
    fn set_field(
        &mut self,
        problem: &mut Problem,
        line: ProblemLine,
        value: &Expr,
    ) -> Result<(), String> {
        let text = self.text(value.span).to_owned();
        match line {
            ProblemLine::Answer => problem.answer = self.answer(value),
            ProblemLine::Also => problem.also.push(self.answer(value)),
            ProblemLine::Among => problem.word_task = Some(WordTask::Among(self.language(value))),
            ProblemLine::Count => {
                let count = number_in(1..=MAX_COUNT, &text, "a whole number from 1 to 1000")?;
                problem.word_task = Some(WordTask::Count(count));
            }
            ProblemLine::Points => {
                problem.points = number_in(
                    0.0..=MAX_POINTS,
                    &text,
                    "a number up to a million, like `10` or `2.5`",
                )?
            }
            ProblemLine::FormCredit => {
                problem.form_credit =
                    number_in(0.0..=1.0, &text, "a share from 0 to 1, like `0.5`")?
            }
            ProblemLine::MaxStates => {
                problem.max_states =
                    Some(number_in(1..=usize::MAX, &text, "a whole number from 1 up")?)
            }
            ProblemLine::Submit => {
                (problem.submit, problem.has_submit_line) = (choose(Form::WORDS, &text)?, true)
            }
            ProblemLine::Require => problem.requirements.push(choose(Requirement::WORDS, &text)?),
            ProblemLine::Named => problem.aliases.extend(aliases(value)?),
            ProblemLine::Given => {
                problem.given.push(Given { value: self.answer(value), name: text })
            }
            ProblemLine::Credit => problem.credit = choose(CREDITS, &text)?,
            ProblemLine::Feedback => problem.feedback = choose(&FEEDBACKS, &text)?,
        }
        Ok(())
    }

    fn report_unknown_line(&mut self, name: &Atom) {
        let message = format!("a problem has no {}", backticked(&name.text));
        let error = Diagnostic::error(Code::BadProblem, message).at(name.span, "not known");
        self.report(match closest(&name.text, problem_words()) {
            Some(near) => error.did_you_mean(near, name.span, near),
            None => error.help(format!("the lines are {}", problem_words().join(", "))),
        });
    }

    fn field(&mut self, problem: &mut Problem, line: ProblemLine, Field { name, value }: &Field) {
        if let Err(wanted) = self.set_field(problem, line, value) {
            let message =
                format!("`{}` cannot be {}", name.text, backticked(self.text(value.span)));
            self.report(
                Diagnostic::error(Code::BadProblem, message)
                    .at(value.span, "not understood")
                    .help(format!("write {wanted}")),
            );
        }
    }
}
