//! Constants: automata, machines, grammars and regexes that come whole, from a block or a file.

use super::layout::BlockLayout;
use crate::automata::grammar::Grammar;
use crate::automata::{Automaton, Machine, NamedAutomaton, Regex, StateDiagram};
use crate::source::Span;
use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

#[derive(Debug)]
pub struct Constant {
    /// The block's name, or the file's.
    pub name: String,
    pub is_file: bool,
    pub value: ConstantValue,
    /// Only for the block of an automaton or machine.
    pub layout: Option<BlockLayout>,
    /// For the block of a grammar, the place of each production's right side.
    pub bodies: Vec<Span>,
}

#[derive(Debug)]
pub enum ConstantValue {
    Automaton(NamedAutomaton),
    Machine(Arc<Machine>),
    Grammar(Arc<Grammar>),
    Regex(Regex),
    /// A list of words, held as some automaton.
    Words(Automaton),
}

impl Constant {
    /// Its name, without the folders and extension that a file's has.
    pub fn stem(&self) -> Cow<'_, str> {
        Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy()
    }
}

impl ConstantValue {
    pub fn as_automaton(&self) -> Option<&NamedAutomaton> {
        match self {
            ConstantValue::Automaton(automaton) => Some(automaton),
            _ => None,
        }
    }

    /// The states and edges as their author drew them.
    pub fn drawn(&self) -> Option<&Arc<StateDiagram>> {
        match self {
            ConstantValue::Automaton(automaton) => automaton.drawn.as_ref(),
            ConstantValue::Machine(machine) => Some(&machine.diagram),
            _ => None,
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let drawn = self.drawn().map_or(0, |diagram| 2 * diagram.list_bytes());
        let tables = match self {
            ConstantValue::Automaton(automaton) => automaton.heap_bytes(),
            ConstantValue::Words(automaton) => automaton.heap_bytes(),
            ConstantValue::Grammar(grammar) => 2 * size_of_val(&grammar.productions[..]),
            ConstantValue::Machine(_) | ConstantValue::Regex(_) => 0,
        };
        drawn + tables
    }
}
