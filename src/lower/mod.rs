//! Lowering: from the syntax tree to the IR. It resolves names, checks types and alphabets, and
//! warns of likely mistakes.

// What is kept.
mod compiler;
mod lowerer;
mod scope;
mod unit;

// One for each kind of thing that is lowered.
mod blocks;
mod calls;
mod claims;
mod expressions;
mod grammars;
mod inputs;
mod laws;
mod libraries;
mod loops;
mod math;
mod operators;
mod patterns;
mod problems;
mod regexes;
mod statements;
mod symbols;

// What was probably meant.
mod doubts;
mod names;

#[cfg(any(feature = "web", test))]
pub use blocks::state_name;
pub use compiler::{CompileOptions, Compiler};
pub use inputs::read_script;
pub use lowerer::Lowerer;
pub use patterns::{ambiguous_plus, read_pattern};
pub use problems::problem_words;
pub use scope::{Definition, DefinitionId, DefinitionKind, Scope};
pub use unit::{Doubt, Reference, ReferenceKind, Unit, WrittenBlock};
