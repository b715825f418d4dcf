//! What the readers of JFLAP's layouts share: line numbers, state ids and refusals.

use crate::automata::StateId;
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::messages::{FileMessage, echo, no_start, unsupported};
use crate::source::LineIndex;
use roxmltree::Node;
use rustc_hash::FxHashMap;

pub struct JflapContext<'a> {
    pub lines: LineIndex,
    /// The blank text before the XML, which parsers do not allow.
    pub skipped: usize,
    pub file: &'a ReadContext<'a>,
}

impl JflapContext<'_> {
    pub fn line(&self, node: Node) -> usize {
        self.lines.line_of(self.skipped + node.range().start)
    }
}

pub fn malformed(message: impl Into<String>) -> FileMessage {
    FileMessage::new(Code::MalformedJflap, message, "open it in JFLAP and save it again")
}

pub fn missing_start() -> FileMessage {
    no_start("in JFLAP, right-click a state and tick Initial")
}

pub fn unsupported_type(name: &str) -> FileMessage {
    match name {
        "pda" => unsupported("a pushdown automaton"),
        "turing" | "turingbb" | "block_tm" => unsupported("a Turing machine"),
        "grammar" => unsupported("a grammar in the layout of JFLAP 8"),
        "lsystem" => unsupported("an L-system"),
        _ if name.contains("pumping") => unsupported("a pumping lemma game"),
        _ => unsupported(&format!("a JFLAP structure of type {}", echo(name))),
    }
}

/// Edges know states by their ids. Names are only for show.
#[derive(Default)]
pub struct JflapIds<'a>(FxHashMap<Result<i64, &'a str>, StateId>);

impl<'a> JflapIds<'a> {
    pub fn key(id: &'a str) -> Result<i64, &'a str> {
        id.trim().parse().map_err(|_| id.trim())
    }

    pub fn add(&mut self, id: &'a str, line: usize) -> Result<StateId, FileMessage> {
        let state = StateId::new(self.0.len());
        match self.0.insert(JflapIds::key(id), state) {
            None => Ok(state),
            Some(_) => Err(malformed(format!("two states have the id {}", echo(id))).at(line)),
        }
    }

    pub fn find(&self, id: Option<&'a str>, line: usize) -> Result<StateId, FileMessage> {
        let id = id.ok_or_else(|| malformed("a state's id is missing").at(line))?;
        let missing = || malformed(format!("no state has the id {}, which is used here", echo(id)));
        self.0.get(&JflapIds::key(id)).copied().ok_or_else(|| missing().at(line))
    }
}
