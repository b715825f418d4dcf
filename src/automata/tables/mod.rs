//! Automata as the algorithms hold them: numbered states and flat tables of edges.

pub mod automaton;
pub mod dfa;
pub mod nfa;
pub mod stepper;
pub mod transforms;
