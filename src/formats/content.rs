//! What reading a file gives.

use super::messages::FileMessage;
use crate::automata::{Automaton, NameList, Regex, StateDiagram, grammar::Grammar};

#[derive(Debug)]
pub enum FileContent {
    StateDiagram(StateDiagram),
    Regex(Regex),
    Grammar(Grammar),
    /// The states as they stand in the file.
    Table {
        automaton: Automaton,
        names: NameList,
    },
    Words(Automaton),
    /// A regex with its slashes, whose meaning depends on the notation in force.
    RegexLiteral(String),
    /// The text of a `.fa` file.
    Script(String),
}

#[derive(Debug)]
pub struct ParsedFile {
    pub content: FileContent,
    pub warnings: Vec<FileMessage>,
}
