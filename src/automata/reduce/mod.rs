//! Ways to make an automaton smaller without determinizing it.

pub mod bisimulation;
pub mod columns;
pub mod simulation;
pub mod simulation_quotient;

#[cfg(test)]
mod tests;
