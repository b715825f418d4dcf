//! Practice sheets: the problems of a key, and the grader's marks for a text of answers.

use super::analysis::{Collector, Workspace};
use crate::automata::DiagramKind;
use crate::diagnostic::{Code, Diagnostic};
use crate::grade::{Key, Mark};
use crate::ir::{Form, Problem, ProofKind, Shape, Type};
use crate::spelling;
use crate::store::Memory;
use std::path::Path;
use std::sync::Arc;

pub struct Sheet {
    key: Key,
    /// For each problem, a text to begin its answer with.
    pub starters: Vec<String>,
}

/// The problem's alphabet and notation, and an empty answer of the form that it asks for.
fn starter(problem: &Problem, answer: Type) -> String {
    let mut text = String::new();
    if let Some(notation) = problem.setting.notation {
        text += &format!("notation {}\n", notation.name());
    }
    if let Some(alphabet) = &problem.setting.alphabet {
        text += &format!("alphabet {}\n", spelling::alphabet(alphabet));
    }
    if !text.is_empty() {
        text.push('\n');
    }
    let block = |keyword| format!("{keyword} {} {{\n}}\n", problem.name);
    let value = |value| format!("let {} = {value}\n", problem.name);
    text + &match problem.submit {
        Form::Dfa => block("dfa"),
        Form::Nfa => block("nfa"),
        Form::Manual => "# A person marks this task.\n".to_owned(),
        Form::Regex => value("/∅/"),
        Form::Grammar => block("grammar"),
        Form::Proof(Some(ProofKind::Fooling)) => block("fooling"),
        Form::Proof(Some(ProofKind::Pumping)) => block("pumping"),
        Form::Proof(None) => format!(
            "# Write `dfa {0} {{ … }}`, `pumping {0} {{ … }}` or `fooling {0} {{ … }}`.\n",
            problem.name
        ),
        Form::Words => value("{}"),
        Form::Moore => block("moore"),
        Form::Mealy => block("mealy"),
        form @ (Form::Construction | Form::Any) => match answer {
            Type::Language(Shape::Dfa) if form == Form::Construction => block("dfa"),
            Type::Machine(DiagramKind::Moore) => block("moore"),
            Type::Machine(_) => block("mealy"),
            Type::Number => value("0"),
            Type::Truth => value("false"),
            Type::Language(_) | Type::Word | Type::Proof(_) | Type::Unknown => block("nfa"),
        },
    }
}

impl Sheet {
    /// What the text of all answers is called in feedback.
    pub const ANSWERS: &str = "answers.fa";

    /// The error is the first that `fa grade` would give.
    pub fn open(workspace: &Workspace, key: &str) -> Result<Sheet, Diagnostic> {
        let mut session = workspace.session();
        let script = session.add_text(&workspace.path, key);
        let mut collector = Collector::default();
        let Some(key) = Key::read_sheet(&mut session, &script, &mut collector) else {
            let first = collector.checks.into_iter().find(|check| !check.is_warning());
            return Err(first.unwrap_or_else(|| Diagnostic::error(Code::BadKey, "this is no key")));
        };
        let starter =
            |problem: &Problem| starter(problem, session.program().node(problem.answer).ty);
        Ok(Sheet { starters: key.problems().map(starter).collect(), key })
    }

    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.key.problems()
    }

    /// What `fa grade` gives a student who hands in just this text.
    pub fn marks(&self, answers: &str) -> Vec<Mark> {
        let mut store = Memory::default();
        store.insert(Path::new(Sheet::ANSWERS), answers.as_bytes());
        self.key.mark_files(store, Arc::default())
    }
}
