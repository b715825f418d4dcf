//! The core: alphabets, automata, regexes and machines, with their constructions and decisions.
//! It knows no syntax and does no I/O.

mod automaton;
mod bits;
mod budget;
mod classes;
pub mod closeness;
mod compile;
pub mod counting;
pub mod decide;
mod dfa;
mod diagram;
mod graph;
mod ids;
mod interner;
pub mod learn;
mod lockstep;
mod machine;
pub mod matcher;
pub mod minimize;
mod name_list;
mod names;
mod nfa;
pub mod operations;
mod product;
mod regex;
pub mod repair;
mod reshape;
mod rows;
mod stepper;
pub mod structure;
mod subsets;
mod symbol;
mod symbol_set;
mod term;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod thompson;
pub mod to_regex;
mod walk;
mod warming;

pub use automaton::{Automaton, dfa_over, nfa_over};
pub use budget::{Budget, Limit, Limits, bytes_of};
pub use classes::Classes;
pub use compile::compile;
pub use dfa::Dfa;
pub use diagram::NamedAutomaton;
pub use graph::{DiagramKind, Edge, Emit, Label, Output, State, StateDiagram, emitted};
pub use ids::{ClassId, DEAD, StateId};
pub use machine::Machine;
pub use name_list::NameList;
pub use names::{Names, Origin, natural_order};
pub use nfa::{Move, Nfa, NfaBuilder};
pub use product::Connective;
pub use regex::{Regex, RegexKind};
pub use rows::Rows;
pub use stepper::{Stepper, trace};
pub use symbol::{Symbol, Word, shortlex, word_of};
pub use symbol_set::SymbolSet;
pub use term::Term;
pub use thompson::{ThompsonKind, thompson};
pub use walk::Walk;
