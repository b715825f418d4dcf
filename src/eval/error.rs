//! Evaluation errors: the ways in which working out a value fails.

use crate::automata::Limit;
use crate::diagnostic::Diagnostic;
use crate::ir::NodeId;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct EvalError {
    /// The operation that failed, if it was one of the program's.
    pub node: Option<NodeId>,
    pub cause: ErrorCause,
}

#[derive(Clone, Debug)]
pub enum ErrorCause {
    Limit(Limit),
    /// An error that still lacks its place, and the label for that place.
    Error(Box<Diagnostic>, &'static str),
}

impl From<Limit> for EvalError {
    fn from(limit: Limit) -> EvalError {
        EvalError { node: None, cause: ErrorCause::Limit(limit) }
    }
}

impl EvalError {
    pub fn limit(&self) -> Option<Limit> {
        match self.cause {
            ErrorCause::Limit(limit) => Some(limit),
            ErrorCause::Error(..) => None,
        }
    }

    pub fn into_diagnostic(self, span: Span) -> Diagnostic {
        let (mut diagnostic, label) = match self.cause {
            ErrorCause::Limit(limit) => (Diagnostic::limit(limit), "while working this out"),
            ErrorCause::Error(error, label) => (*error, label),
        };
        diagnostic.labels.insert(0, (span, label.to_owned()));
        diagnostic
    }
}
