//! The JSON of Evan Wallace's FSM designer, a drawing tool.

use super::values::malformed;
use crate::automata::{State, StateDiagram, StateId};
use crate::formats::context::ReadContext;
use crate::formats::drawing::builder::{DiagramBuilder, EdgeSite, position};
use crate::formats::drawing::labels;
use crate::formats::messages::{FormatError, echo, no_start};
use serde_json::Value;

/// In the order of their code points from `α`, with a gap for the final sigma.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                     omicron pi rho - sigma tau upsilon phi chi psi omega";

pub fn read(
    nodes: &[Value],
    links: &[Value],
    context: &ReadContext,
) -> Result<StateDiagram, FormatError> {
    let text_of = |item: &Value| as_displayed(item["text"].as_str().unwrap_or_default());
    let state = |node: &Value| State {
        accepting: node["isAcceptState"] == true,
        position: position(node["x"].as_f64(), node["y"].as_f64()),
        ..State::named(text_of(node).trim())
    };
    let mut starts = Vec::new();
    let mut drawn = Vec::new();
    for link in links {
        let end = |key: &str| match link[key].as_u64() {
            Some(index) if index < nodes.len() as u64 => Ok(StateId::new(index as usize)),
            _ => Err(malformed(format!("the `{key}` of a link is not the index of a node"))),
        };
        let (from, to) = match link["type"].as_str() {
            Some("StartLink") => {
                starts.push(end("node")?);
                continue;
            }
            Some("SelfLink") => (end("node")?, end("node")?),
            Some("Link") => (end("nodeA")?, end("nodeB")?),
            other => {
                let name = echo(other.unwrap_or_default());
                return Err(malformed(format!("a link has the unknown type {name}")).into());
            }
        };
        drawn.push((EdgeSite { from, to, line: None }, text_of(link)));
    }
    if starts.is_empty() {
        let error = no_start("shift-drag from an empty spot to the start state");
        starts.push(context.start_or(nodes.len(), error)?);
    }
    let states: Vec<_> = nodes.iter().map(state).collect();
    let kind = labels::kind_of(&states, &drawn);
    let mut builder = DiagramBuilder::new(kind, states, context)?;
    builder.diagram.starts = starts;
    labels::add_edges(&mut builder, &drawn, None)?;
    builder.finish()
}

/// The designer shows `\alpha` as a Greek letter and `_0` as a subscript.
fn as_displayed(text: &str) -> String {
    let mut text = text.to_owned();
    if text.contains('\\') {
        for ((name, small), capital) in GREEK.split(' ').zip('α'..).zip('Α'..) {
            if name != "-" {
                let capitalised = name[..1].to_uppercase() + &name[1..];
                text = text.replace(&format!("\\{name}"), &small.to_string());
                text = text.replace(&format!("\\{capitalised}"), &capital.to_string());
            }
        }
    }
    if text.contains('_') {
        for (digit, subscript) in ('0'..='9').zip('₀'..) {
            text = text.replace(&format!("_{digit}"), &subscript.to_string());
        }
    }
    text
}
