//! Deterministic automata and machines as programs that need only a standard library.

mod c;
mod plan;
mod python;
mod rust;
#[cfg(test)]
mod tests;

use crate::automata::StateDiagram;
use plan::Plan;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    C,
    Rust,
    Python,
}

/// Why an automaton cannot become a program, in words for its author.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unsupported(pub String);

/// Source code for the deterministic `diagram`, which comments call `name`. An acceptor prints the
/// lines of standard input that it accepts; a machine filters the whole stream.
pub fn program(target: Target, name: &str, diagram: &StateDiagram) -> Result<String, Unsupported> {
    let plan = Plan::of(name, diagram)?;
    Ok(match target {
        Target::C => c::write(&plan),
        Target::Rust => rust::write(&plan),
        Target::Python => python::write(&plan),
    })
}
