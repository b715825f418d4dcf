//! Problems: what a key asks of each student.

use super::node::NodeId;
use super::proof::ProofKind;
use super::steps::Setting;
use super::types::{Shape, Type};
use crate::automata::DiagramKind;
use crate::automata::grammar::Linearity;
use crate::source::Span;

/// What must be handed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Dfa,
    Nfa,
    Regex,
    Grammar,
    Mealy,
    Moore,
    Construction,
    Words,
    /// A proof of this kind. With none, either kind, or an automaton or regex if there is one.
    Proof(Option<ProofKind>),
    Any,
    /// A person marks it, so the problem has no answer.
    Manual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Requirement {
    Minimal,
    Complete,
    NoEpsilon,
    Linear(Linearity),
}

/// Which shares a wrong answer may earn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Credit {
    None,
    Edits,
    All,
}

/// A definition that the student is shown.
#[derive(Clone, Debug)]
pub struct Given {
    /// Its name, or its text if it has none.
    pub name: String,
    pub value: NodeId,
}

/// Which words a `submit words` asks for.
#[derive(Clone, Copy, Debug)]
pub enum WordTask {
    /// Any this many of the language.
    Count(usize),
    /// Just those of this finite language that are in it.
    Among(NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Feedback {
    None,
    Words,
    Repair,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub name: String,
    pub span: Span,
    pub title: String,
    /// Other names for the answer's file or definition.
    pub aliases: Vec<String>,
    pub given: Vec<Given>,
    /// Unknown under `submit manual`, and on a sheet without its key.
    pub answer: NodeId,
    /// Other readings of the task, which are right too.
    pub also: Vec<NodeId>,
    pub points: f64,
    pub submit: Form,
    pub has_submit_line: bool,
    pub word_task: Option<WordTask>,
    pub max_states: Option<usize>,
    pub requirements: Vec<Requirement>,
    /// The share of its marks that an answer in the wrong form keeps.
    pub form_credit: f64,
    pub credit: Credit,
    pub feedback: Feedback,
    pub setting: Setting,
}

impl Problem {
    /// Whether it is from a sheet without its key, so that only an answer's form can be checked.
    pub fn lacks_answer(&self) -> bool {
        self.answer == NodeId::UNKNOWN && self.submit != Form::Manual
    }
}

impl Form {
    pub const WORDS: &[(&str, Form)] = &[
        ("dfa", Form::Dfa),
        ("nfa", Form::Nfa),
        ("regex", Form::Regex),
        ("grammar", Form::Grammar),
        ("mealy", Form::Mealy),
        ("moore", Form::Moore),
        ("construction", Form::Construction),
        ("words", Form::Words),
        ("pumping", Form::Proof(Some(ProofKind::Pumping))),
        ("fooling", Form::Proof(Some(ProofKind::Fooling))),
        ("proof", Form::Proof(None)),
        ("any", Form::Any),
        ("manual", Form::Manual),
    ];

    /// What it asks for, unless the answer's type decides that.
    pub fn described(self) -> &'static str {
        match self {
            Form::Dfa => "a DFA",
            Form::Nfa => "an NFA",
            Form::Regex => "a regex",
            Form::Grammar => "a regular grammar",
            Form::Mealy => "a Mealy machine",
            Form::Moore => "a Moore machine",
            Form::Construction => "an automaton",
            Form::Words => "a list of words",
            Form::Proof(Some(kind)) => kind.described(),
            Form::Proof(None) => "a `pumping` or `fooling` block, or an automaton or regex",
            Form::Any => "a language",
            Form::Manual => "an answer that a person will mark",
        }
    }

    /// The kind of block that an answer of this type is written in, if the form leaves that open.
    pub fn narrowed(self, answer: Type) -> Form {
        match (self, answer) {
            (Form::Construction, Type::Language(Shape::Dfa) | Type::Unknown) => Form::Dfa,
            (Form::Construction, _) => Form::Nfa,
            (Form::Any, Type::Machine(DiagramKind::Moore)) => Form::Moore,
            (Form::Any, Type::Machine(_)) => Form::Mealy,
            _ => self,
        }
    }

    pub fn word(self) -> &'static str {
        Form::WORDS.iter().find(|entry| entry.1 == self).expect("each has its word").0
    }
}

impl Requirement {
    pub const WORDS: &[(&str, Requirement)] = &[
        ("minimal", Requirement::Minimal),
        ("complete", Requirement::Complete),
        ("no_epsilon", Requirement::NoEpsilon),
        ("left_linear", Requirement::Linear(Linearity::Left)),
        ("right_linear", Requirement::Linear(Linearity::Right)),
    ];

    pub fn word(self) -> &'static str {
        Requirement::WORDS.iter().find(|entry| entry.1 == self).expect("each has its word").0
    }
}
