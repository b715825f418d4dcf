//! The core: alphabets, automata, regexes and machines, with their constructions and decisions.
//! It knows no syntax and does no I/O.

mod automaton;
mod budget;
mod classes;
mod dfa;
mod graph;
mod name_list;
mod nfa;
mod regex;
mod rows;
mod symbol;
mod symbol_set;
#[cfg(test)]
pub mod testing;

pub use automaton::{Automaton, dfa_over, nfa_over};
pub use budget::{Budget, Limit, Limits, bytes_of};
pub use classes::{ClassId, Classes};
pub use dfa::{DEAD, Dfa};
pub use graph::{Edge, Emit, Graph, GraphKind, Label, Output, State, emitted};
pub use name_list::NameList;
pub use nfa::{Move, Nfa, NfaBuilder};
pub use regex::{Regex, RegexKind};
pub use rows::Rows;
pub use symbol::{Symbol, Word, shortlex, word_of};
pub use symbol_set::SymbolSet;

pub type StateId = u32;
