//! The intermediate representation: checked scripts as a hash-consed graph of typed operations.

mod builtins;
mod constant;
mod layout;
mod listing;
mod node;
mod pattern;
mod problem;
mod program;
mod proof;
mod steps;
mod types;

pub use builtins::{Builtin, Parameter, Returns};
pub use constant::{Constant, ConstantValue};
pub use layout::{BlockLayout, CellMark, LayoutCell, LayoutLine, LinePart, StateList};
pub use listing::listing;
pub use node::{Node, NodeId, Op, variable_symbol};
pub use pattern::{Pattern, PatternKind, RegexLiteral};
pub use problem::{Credit, Feedback, Form, Given, Problem, Requirement, WordTask};
pub use program::Program;
pub use proof::{Closure, ProofBlock, ProofKind};
pub use steps::{Action, Setting, Step};
pub use types::{Alphabet, Shape, Type};
