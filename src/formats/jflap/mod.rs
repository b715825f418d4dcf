//! JFLAP's XML. Files mean what they mean in JFLAP, with warnings where that would surprise.

mod classic;
mod label;
mod regex;
mod version8;
mod write;
mod write_regex;
mod xml;

pub use write::write;
pub use write_regex::write_jflap_regex;

use super::remark::{Fault, Remark, Warnings, echo, no_start, unsupported};
use super::text::{LineIndex, with_plain_spaces};
use super::{Commas, Content};
use crate::automata::{Budget, StateId};
use crate::diagnostic::Code;
use roxmltree::Node;
use rustc_hash::FxHashMap;

/// What the readers of both layouts work with.
struct Context<'a> {
    lines: LineIndex,
    /// The blank text before the XML, which parsers do not allow.
    skipped: usize,
    commas: Commas,
    budget: &'a Budget,
}

impl Context<'_> {
    fn line(&self, node: Node) -> usize {
        self.lines.line_of(self.skipped + node.range().start)
    }
}

pub fn read(
    text: &str,
    commas: Commas,
    warnings: &mut Warnings,
    budget: &Budget,
) -> Result<Content, Fault> {
    let _tree = budget.hold(xml::check_size(text, budget)?);
    let respaced;
    let (text, document) = match xml::parse(text) {
        Ok(document) => (text, document),
        Err(_) => {
            respaced = with_plain_spaces(text);
            (&*respaced, xml::parse(&respaced)?)
        }
    };
    let skipped = text.len() - text.trim_start().len();
    let context = Context { lines: LineIndex::new(text), skipped, commas, budget };
    let root = document.root_element();
    if !root.has_tag_name("structure") {
        let name = echo(root.tag_name().name());
        Err(malformed(format!("the XML is not JFLAP's: its outermost element is {name}")).into())
    } else if root.has_attribute("type") {
        version8::read(root, &context, warnings)
    } else {
        classic::read(root, &context, warnings)
    }
}

fn malformed(message: impl Into<String>) -> Remark {
    Remark::new(Code::MalformedJflap, message, "open it in JFLAP and save it again")
}

fn missing_start() -> Remark {
    no_start("in JFLAP, right-click a state and tick Initial")
}

fn unsupported_type(name: &str) -> Remark {
    match name {
        "pda" => unsupported("a pushdown automaton"),
        "turing" | "turingbb" | "block_tm" => unsupported("a Turing machine"),
        "grammar" => unsupported("a grammar"),
        "lsystem" => unsupported("an L-system"),
        _ if name.contains("pumping") => unsupported("a pumping lemma game"),
        _ => unsupported(&format!("a JFLAP structure of type {}", echo(name))),
    }
}

/// Edges know states by their ids. Names are only for show.
#[derive(Default)]
struct Ids<'a>(FxHashMap<Result<i64, &'a str>, StateId>);

impl<'a> Ids<'a> {
    fn key(id: &'a str) -> Result<i64, &'a str> {
        id.trim().parse().map_err(|_| id.trim())
    }

    fn add(&mut self, id: &'a str, line: usize) -> Result<StateId, Remark> {
        let state = StateId::new(self.0.len());
        match self.0.insert(Ids::key(id), state) {
            None => Ok(state),
            Some(_) => Err(malformed(format!("two states have the id {}", echo(id))).at(line)),
        }
    }

    fn find(&self, id: Option<&'a str>, line: usize) -> Result<StateId, Remark> {
        let id = id.ok_or_else(|| malformed("a state's id is missing").at(line))?;
        let missing = || malformed(format!("no state has the id {}, which is used here", echo(id)));
        self.0.get(&Ids::key(id)).copied().ok_or_else(|| missing().at(line))
    }
}
