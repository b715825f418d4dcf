//! The tasks of a sheet, and the grader's mark for the text of each.

use super::controls::Control;
use crate::automata::SymbolSet;
use crate::diagnostic::{Code, Diagnostic};
use crate::grade::{Key, Mark, Status};
use crate::ide::analysis::{Analysis, Collector, Workspace};
use crate::ide::gestures::refusal;
use crate::ide::words::shown_word;
use crate::ir::{Form, Given, Problem, ProofKind, Setting, Type, WordTask};
use crate::render::picture::scene::Scene;
use crate::source::TextEdit;
use std::sync::Arc;

/// More words than this are typed, not ticked.
const MAX_TICKS: usize = 40;

pub struct Sheet {
    key: Key,
    pub(super) workspace: Workspace,
    pub tasks: Vec<SheetTask>,
}

pub struct SheetTask {
    pub problem: Problem,
    /// A text to begin the answer with. It is never an answer itself.
    pub starter: String,
    pub control: Control,
    pub given: Vec<ShownDefinition>,
}

/// An automaton or machine is drawn, and anything else is shown as it is written.
#[derive(Clone, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Given"))]
pub struct ShownDefinition {
    pub name: String,
    pub picture: Option<Scene>,
    pub text: String,
}

/// The lines that put a setting in force, and a blank one after them.
pub(super) fn setting_lines(setting: &Setting) -> String {
    let lines = Setting::default().change_to(setting);
    if lines.is_empty() { lines } else { lines + "\n" }
}

/// How to answer: an empty block or a comment, and the control.
fn way_to_answer(problem: &Problem, answer: Type) -> (String, Control) {
    let name = &problem.name;
    let drawn = |keyword| (format!("{keyword} {name} {{\n}}\n"), Control::Drawing);
    let typed = |keyword, hint| (format!("{keyword} {name} {{\n  # {hint}\n}}\n"), Control::Text);
    let value = |example, control| (format!("# Like this: let {name} = {example}\n"), control);
    match problem.submit.narrowed(answer) {
        form @ (Form::Dfa | Form::Nfa | Form::Moore | Form::Mealy) => drawn(form.word()),
        Form::Manual => ("# A person marks this task.\n".to_owned(), Control::Drawing),
        Form::Regex => value("/…/", Control::Regex),
        Form::Words => value("{\"…\", \"…\"}", Control::Words),
        Form::Grammar => typed("grammar", "Rules, like this: S -> aS | b"),
        Form::Proof(Some(ProofKind::Pumping)) => {
            typed("pumping", "Two lines: `word …` and `pump …`")
        }
        Form::Proof(Some(ProofKind::Fooling)) => {
            typed("fooling", "Two lines: `words …` and `suffix …`")
        }
        Form::Proof(None) => (
            format!(
                "# Draw an automaton, or write `pumping {name} {{ … }}` or `fooling {name} {{ … }}`.\n"
            ),
            Control::Drawing,
        ),
        Form::Any if answer == Type::Number => value("…", Control::Number),
        Form::Any if answer == Type::Truth => value("…", Control::Truth),
        Form::Any if answer == Type::Unknown => value("…", Control::Value),
        Form::Any | Form::Construction => drawn("nfa"),
    }
}

fn alphabet_of(problem: &Problem) -> Arc<SymbolSet> {
    problem.setting.alphabet.clone().unwrap_or_default()
}

fn shown(key: &mut Analysis, given: &Given) -> ShownDefinition {
    let ty = key.session.program().node(given.value).ty;
    let definition = key.session.all_definitions().rfind(|it| it.name == given.name);
    let text = definition.map_or(&*given.name, |it| key.sources().text(it.statement)).to_owned();
    let has_states = ty.is_automaton() || matches!(ty, Type::Machine(_));
    let picture = has_states.then(|| key.drawing_of(given.value).ok()).flatten();
    ShownDefinition { name: given.name.clone(), picture, text }
}

fn task(key: &mut Analysis, problem: Problem) -> Result<SheetTask, Diagnostic> {
    let (body, mut control) =
        way_to_answer(&problem, key.session.program().node(problem.answer).ty);
    if let Some(WordTask::Among(among)) = problem.word_task {
        let listed = key.session.evaluate(u64::MAX, problem.span, |evaluator| {
            evaluator.first_words(among, MAX_TICKS + 1)
        })?;
        let words = listed.iter().map(|word| shown_word(word, &alphabet_of(&problem)));
        if listed.len() <= MAX_TICKS {
            control = Control::Ticks { words: words.collect() };
        }
    }
    let given = problem.given.iter().map(|given| shown(key, given)).collect();
    Ok(SheetTask { starter: setting_lines(&problem.setting) + &body, control, given, problem })
}

impl SheetTask {
    /// What its control shows for this text, if the control can show it.
    pub fn entries(&self, answer: &Analysis) -> Option<Vec<String>> {
        self.control.entries(answer, &self.problem.name, &alphabet_of(&self.problem))
    }

    /// The edit of the text that makes it say what was typed into the control.
    pub fn edit_for(&self, answer: &Analysis, typed: &str) -> Result<TextEdit, Diagnostic> {
        self.control.edit(answer, &self.problem.name, typed, &alphabet_of(&self.problem))
    }
}

impl Sheet {
    /// The error is the first that `fa grade` would give, but a problem may lack its answer.
    pub fn open(workspace: &Workspace, text: &str) -> Result<Sheet, Diagnostic> {
        let mut session = workspace.session();
        let script = session.add_text(&workspace.path, text);
        let mut collector = Collector::default();
        let Some(key) = Key::read_sheet(&mut session, &script, &mut collector) else {
            let first = collector.checks.into_iter().find(|check| !check.is_warning());
            return Err(first.unwrap_or_else(|| Diagnostic::error(Code::BadKey, "this is no key")));
        };
        let mut analysis = Analysis::unrun(workspace, text);
        let problems = std::mem::take(&mut analysis.script.problems);
        let tasks = problems.into_iter().map(|problem| task(&mut analysis, problem));
        Ok(Sheet { tasks: tasks.collect::<Result<_, _>>()?, key, workspace: workspace.clone() })
    }

    pub fn task(&self, index: usize) -> Result<&SheetTask, Diagnostic> {
        self.tasks.get(index).ok_or_else(|| refusal("the sheet has no such task"))
    }

    /// What `fa grade` gives for one task to a student who hands in just this text. Without the
    /// key, an answer in the right form is left for a person to mark.
    pub fn mark(&self, index: usize, answer: &str) -> Result<Mark, Diagnostic> {
        let lacks_answer = self.task(index)?.problem.lacks_answer();
        let mark = self.key.mark_script(index, answer);
        Ok(match mark.status {
            Status::Wrong if lacks_answer => Mark::new(Status::Manual, 0.0),
            _ => mark,
        })
    }
}
