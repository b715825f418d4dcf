//! Automata and machines as people see them, with named states.

pub mod assembly;
pub mod grammar;
pub mod machine;
pub mod name_list;
pub mod named_automaton;
pub mod names;
pub mod rewriting;
pub mod state_diagram;
pub mod walk;
