//! `problem` blocks.

use super::Lowerer;
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::ir::{Feedback, Form, NodeId, Problem};
use crate::syntax::ast::{Atom, Field};
use indexmap::IndexMap;

const FIELDS: [&str; 5] = ["answer", "points", "submit", "max_states", "feedback"];
const FORMS: [(&str, Form); 4] =
    [("dfa", Form::Dfa), ("nfa", Form::Nfa), ("regex", Form::Regex), ("any", Form::Any)];
const FEEDBACKS: [(&str, Feedback); 3] =
    [("none", Feedback::None), ("words", Feedback::Words), ("repair", Feedback::Repair)];

const MAX_POINTS: f64 = 1e6;

fn choose<T: Copy>(choices: &[(&str, T)], text: &str) -> Option<T> {
    choices.iter().find(|choice| choice.0 == text).map(|choice| choice.1)
}

impl Lowerer<'_> {
    pub(super) fn problem(&mut self, name: &Atom, title: Option<&Atom>, fields: &[Option<Field>]) {
        self.check_new_names(std::slice::from_ref(name));
        // Answers are found by file names, in any letter case.
        if let Some(first) = self
            .unit
            .problems
            .iter()
            .find(|other| other.name.to_lowercase() == name.text.to_lowercase())
        {
            self.report_duplicate(&name.text, name.span, first.span);
        }
        let mut problem = Problem {
            name: name.text.clone(),
            span: name.span,
            title: title.map(|title| title.text.clone()).unwrap_or_default(),
            answer: NodeId::UNKNOWN,
            points: 1.0,
            submit: Form::Any,
            max_states: None,
            feedback: Feedback::Words,
            setting: self.scope.setting.clone(),
        };
        let mut seen = IndexMap::new();
        for field in fields.iter().flatten() {
            if let Some(first) = seen.insert(&*field.name.text, field.name.span) {
                self.report_duplicate(&field.name.text, field.name.span, first);
            }
            self.field(&mut problem, field);
        }
        let fault = |message: &str, help: &str| {
            Diagnostic::error(Code::BadProblem, message).at(name.span, "in this problem").help(help)
        };
        if !seen.contains_key("answer") && fields.iter().all(Option::is_some) {
            self.report(fault("a problem needs an answer", "add a line like `answer /(0|1)*1/`"));
        } else if problem.max_states.is_some() && problem.submit == Form::Regex {
            self.report(fault(
                "a regex has no states to count",
                "remove `max_states`, or ask for a `dfa` or an `nfa`",
            ));
        }
        self.unit.problems.push(problem);
    }

    fn field(&mut self, problem: &mut Problem, Field { name, value }: &Field) {
        let text = self.text(value.span).to_owned();
        let (understood, wanted) = match &*name.text {
            "answer" => {
                problem.answer = self.language(value);
                return;
            }
            "points" => {
                let points = text.parse().ok().filter(|points| (0.0..=MAX_POINTS).contains(points));
                (
                    points.map(|points| problem.points = points),
                    "a number up to a million, like `10` or `2.5`",
                )
            }
            "max_states" => (
                text.parse()
                    .ok()
                    .filter(|&most| most > 0)
                    .map(|most| problem.max_states = Some(most)),
                "a whole number from 1 up",
            ),
            "submit" => (
                choose(&FORMS, &text).map(|form| problem.submit = form),
                "`dfa`, `nfa`, `regex` or `any`",
            ),
            "feedback" => (
                choose(&FEEDBACKS, &text).map(|level| problem.feedback = level),
                "`none`, `words` or `repair`",
            ),
            other => {
                let help = closest(other, FIELDS)
                    .map_or(format!("the lines are {}", FIELDS.join(", ")), |near| {
                        format!("did you mean `{near}`?")
                    });
                let message = format!("a problem has no {}", backticked(other));
                return self.report(
                    Diagnostic::error(Code::BadProblem, message)
                        .at(name.span, "not known")
                        .help(help),
                );
            }
        };
        if understood.is_none() {
            let message = format!("`{}` cannot be {}", name.text, backticked(&text));
            self.report(
                Diagnostic::error(Code::BadProblem, message)
                    .at(value.span, "not understood")
                    .help(format!("write {wanted}")),
            );
        }
    }
}
