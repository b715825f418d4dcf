//! Tasks: the part of each problem that students may see.

use super::solutions::{ModelAnswer, model_answer};
use super::values::Shown;
use crate::automata::Word;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::grade::assessment::MAX_LISTED_WORDS;
use crate::grade::key::Key;
use crate::ir::{Form, Given, Problem, ProofKind, Requirement, Setting, Shape, Type, WordTask};
use crate::session::Session;
use crate::spelling::{is_bare, is_name_start};

pub struct Task {
    pub name: String,
    pub title: String,
    pub points: f64,
    pub setting: Setting,
    pub submit: Form,
    /// What is to be handed in, like `a DFA`, and its outline in a script.
    pub wanted: &'static str,
    pub outline: String,
    pub count: Option<usize>,
    pub among: Vec<Word>,
    pub max_states: Option<usize>,
    pub requirements: Vec<Requirement>,
    /// The names of all that it is given, and the definitions that no earlier task has.
    pub given_names: Vec<String>,
    pub given: Vec<Shown>,
    /// Only in the instructor's copy.
    pub model: Option<ModelAnswer>,
}

fn wanted(problem: &Problem, answer: Type) -> (&'static str, String) {
    let block = |keyword: &str, lines: &str| format!("{keyword} {} {{ {lines} }}", problem.name);
    let value = |value: &str| format!("let {} = {value}", problem.name);
    let (pumping, fooling) =
        (block("pumping", "word …; pump …"), block("fooling", "words …; suffix …"));
    let form = problem.submit.narrowed(answer);
    let outline = match form {
        Form::Manual => String::new(),
        Form::Regex => value("/…/"),
        Form::Words => value("{\"…\", \"…\"}"),
        Form::Proof(Some(ProofKind::Pumping)) => pumping,
        Form::Proof(Some(ProofKind::Fooling)) => fooling,
        Form::Proof(None) => {
            let wanted =
                "an automaton or regex if the language is regular, and a proof if it is not";
            return (wanted, format!("{}, {pumping} or {fooling}", block("dfa", "…")));
        }
        Form::Any if answer == Type::Number => return ("a number", value("…")),
        Form::Any if answer == Type::Truth => return ("`true` or `false`", value("…")),
        Form::Any => return ("the language, in any form", value("…")),
        Form::Dfa | Form::Nfa | Form::Construction | Form::Grammar | Form::Mealy | Form::Moore => {
            block(form.word(), "…")
        }
    };
    (form.described(), outline)
}

/// As the instructor wrote it if that needs nothing but the `known` names, and else by its value.
fn shown(
    session: &mut Session,
    given: &Given,
    name: &str,
    known: &[&str],
    problem: &Problem,
) -> Result<Shown, Diagnostic> {
    let written = session.written_expression(&given.name);
    let is_hidden = |needed: &&String| *needed != name && !known.contains(&needed.as_str());
    let hidden = written.as_ref().and_then(|written| written.needs.iter().find(is_hidden));
    let has_states = matches!(
        session.program().node(given.value).ty,
        Type::Machine(_) | Type::Language(Shape::Dfa | Shape::Nfa | Shape::Grammar)
    );
    if let Some(written) = written.as_ref().filter(|_| hidden.is_none() && !has_states) {
        return Ok(Shown::of_expression(
            name,
            &written.text,
            written.setting.as_ref().unwrap_or(&problem.setting),
        ));
    }
    let budget = session.budget();
    let by_value =
        Shown::of_value(&mut session.evaluator(&budget), name, given.value, &problem.setting);
    by_value.map_err(|error| error.into_diagnostic(problem.span))?.ok_or_else(|| {
        let hidden = hidden.map_or("something".to_owned(), |hidden| backticked(hidden));
        Diagnostic::error(Code::BadKey, format!("{} is given, but uses {hidden}, which is not", backticked(&given.name)))
            .at(problem.span, "in this problem")
            .help("give that too, on an earlier line; or give an automaton for the language, like `minimize(L)`")
    })
}

fn task(session: &mut Session, problem: &Problem, earlier: &[Task]) -> Result<Task, Diagnostic> {
    let (mut given_names, mut given) = (Vec::new(), Vec::<Shown>::new());
    for (index, definition) in problem.given.iter().enumerate() {
        let is_name = is_bare(&definition.name) && definition.name.starts_with(is_name_start);
        let name = if is_name {
            definition.name.clone()
        } else {
            format!("Given{}_{}", earlier.len() + 1, index + 1)
        };
        let known = Vec::from_iter(
            earlier.iter().flat_map(|task| &task.given).chain(&given).map(|shown| &*shown.name),
        );
        if !known.contains(&&*name) {
            given.push(shown(session, definition, &name, &known, problem)?);
        }
        given_names.push(name);
    }
    let budget = session.budget();
    let (count, among) = match problem.word_task {
        Some(WordTask::Among(listed)) => {
            let words = session.evaluator(&budget).first_words(listed, MAX_LISTED_WORDS);
            (None, words.map_err(|error| error.into_diagnostic(problem.span))?)
        }
        Some(WordTask::Count(count)) => (Some(count), Vec::new()),
        None => (None, Vec::new()),
    };
    let (wanted, outline) = wanted(problem, session.program().node(problem.answer).ty);
    Ok(Task {
        name: problem.name.clone(),
        title: problem.title.clone(),
        points: problem.points,
        setting: problem.setting.clone(),
        submit: problem.submit,
        wanted,
        outline,
        count,
        among,
        max_states: problem.max_states,
        requirements: problem.requirements.clone(),
        given_names,
        given,
        model: None,
    })
}

/// `session` has read the key.
pub fn tasks(
    session: &mut Session,
    key: &Key,
    with_solutions: bool,
) -> Result<Vec<Task>, Diagnostic> {
    let mut tasks = Vec::new();
    for (index, problem) in key.problems().enumerate() {
        let mut task = task(session, problem, &tasks)?;
        task.model = with_solutions.then(|| model_answer(session, key, index, &task.among));
        tasks.push(task);
    }
    Ok(tasks)
}
