//! The core: alphabets, automata, regexes and machines, with their constructions and decisions.
//! It knows no syntax and does no I/O.

mod alphabet;
mod analysis;
mod arithmetic;
mod budget;
pub mod claims;
mod constructions;
mod containers;
pub mod decide;
pub mod descriptions;
mod diagrams;
pub mod faults;
pub mod follows;
mod ids;
pub mod matcher;
pub mod minimize;
pub mod proofs;

mod reduce;
mod regex;
pub mod repair;
mod tables;
mod terms;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
pub mod to_regex;

pub use alphabet::classes::Classes;
pub use alphabet::symbol::{Symbol, Word, shortlex, word_of};
pub use alphabet::symbol_set::SymbolSet;
pub use analysis::{closeness, counting, learn, nerode, output_closeness, structure};
pub use budget::{Budget, Limit, Limits, bytes_of, weighted};
pub use constructions::compile::compile;
pub use constructions::operations;
pub use constructions::product::Connective;
pub use constructions::thompson::{ThompsonKind, thompson};
pub use containers::interner::SliceInterner;
pub use containers::rows::Rows;
pub use containers::sorted::{sort_as_set, sorted_set};
pub use diagrams::machine::Machine;
pub use diagrams::name_list::NameList;
pub use diagrams::named_automaton::NamedAutomaton;
pub use diagrams::names::{Names, Origin, natural_order, set_name};
pub use diagrams::state_diagram::{
    DiagramKind, Edge, Emit, Label, MAX_POSITION, Output, State, StateDiagram, emitted,
};
pub use diagrams::walk::Walk;
pub use diagrams::{assembly, grammar, rewriting};
pub use ids::{ClassId, DEAD, Ids, StateId};
pub use regex::{Regex, RegexKind};
pub use tables::automaton::{Automaton, dfa_over, nfa_over};
pub use tables::dfa::Dfa;
pub use tables::nfa::{Move, Nfa, NfaBuilder};
pub use tables::stepper::{Stepper, trace};
pub use tables::transforms::flood;
pub use terms::term::Term;
