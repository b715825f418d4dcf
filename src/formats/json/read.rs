//! Parses JSON and tells which tool's layout it has.

use super::values::{elements, malformed};
use super::{automata_lib, designer, simulator};
use crate::automata::StateDiagram;
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::input::encoding::with_plain_spaces;
use crate::formats::messages::{FileMessage, FormatError, unsupported};
use serde_json::Value;

/// A parsed value, and its share of the automaton.
const BYTES_PER_VALUE: usize = 200;

pub fn read(text: &str, context: &ReadContext) -> Result<StateDiagram, FormatError> {
    let values = text.bytes().filter(|byte| b",:[{".contains(byte)).count();
    context.budget.tick(text.len())?;
    let bytes = values.saturating_mul(BYTES_PER_VALUE);
    context.budget.check_size(0, bytes)?;
    let _tree = context.budget.hold(bytes);
    let mut root = parse(text).or_else(|_| parse(&with_plain_spaces(text)))?;
    // Copied from a browser's storage, the JSON is itself a string.
    if let Some(inner) = root.as_str().or_else(|| root["fsm"].as_str()) {
        root = parse(inner)?;
    }
    match (root["nodes"].as_array(), root["type"].as_str()) {
        (Some(nodes), _) if root["links"].is_array() => {
            designer::read(nodes, elements(&root["links"]), context)
        }
        (_, Some("DFA")) => simulator::read(&root["dfa"], &root["states"], context),
        (_, Some("NFA")) => simulator::read(&root["nfa"], &root["states"], context),
        (_, Some("PDA")) => Err(unsupported("a pushdown automaton").into()),
        _ if is_from_automatarium(&root) => {
            let message = "the file is Automatarium's own, which is not read: use its JFLAP export";
            let help = "in Automatarium, export the automaton as a JFLAP file, and use that `.jff`";
            Err(FileMessage::new(Code::MalformedJson, message, help).into())
        }
        _ if automata_lib::is_five_tuple(&root) => automata_lib::read(&root, context),
        _ => Err(malformed("the JSON is not an automaton in a known layout").into()),
    }
}

/// Whether `root` is a project of that editor, or a module that holds some.
fn is_from_automatarium(root: &Value) -> bool {
    let is_project = |project: &Value| {
        let has_ids = elements(&project["states"])
            .iter()
            .any(|state| state.get("isFinal").is_some() && state.get("id").is_some());
        project["meta"].get("automatariumVersion").is_some()
            || project.get("projectType").is_some()
            || has_ids && project.get("initialState").is_some()
    };
    elements(root).iter().chain(elements(&root["projects"])).any(is_project)
}

/// The parser refuses nesting deeper than 128.
fn parse(text: &str) -> Result<Value, FileMessage> {
    serde_json::from_str(text).map_err(|error| {
        let whole = error.to_string();
        let cause =
            whole.trim_end_matches(&format!(" at line {} column {}", error.line(), error.column()));
        malformed(format!("the JSON is broken: {cause}")).at(error.line().max(1))
    })
}
