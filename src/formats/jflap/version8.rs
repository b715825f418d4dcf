//! The `.jflap` layout of JFLAP 8, in which every part is a `<structure>` with a type.

use super::context::{JflapContext, JflapIds, malformed, missing_start, unsupported_type};
use super::label::{self, DeclaredSymbols, LabelDialect};
use super::regex;
use super::xml::{child, children, position_in, text_of};
use crate::automata::{DiagramKind, Edge, Emit, State, StateDiagram, StateId, Word};
use crate::formats::FileContent;
use crate::formats::drawing::builder::{DiagramBuilder, EdgeSite};
use crate::formats::messages::FormatError;
use roxmltree::Node;
use rustc_hash::FxHashMap;

/// The types that only wrap a definition, to say how it is drawn.
const WRAPPERS: [&str; 2] = ["editor_panel", "transition_graph"];

pub fn read(root: Node, context: &JflapContext) -> Result<FileContent, FormatError> {
    let mut types = root.descendants().filter_map(|node| Some((node, node.attribute("type")?)));
    let unwrapped = types.find(|(_, name)| !WRAPPERS.contains(name));
    let (definition, name) = unwrapped.ok_or_else(|| malformed("the file holds no automaton"))?;
    let inputs = vocabulary(definition, "input_alph");
    let kind = match name {
        "fsa" => DiagramKind::Acceptor,
        "mealy_machine" => DiagramKind::Mealy,
        "moore_machine" => DiagramKind::Moore,
        "regex" => {
            let tags = ["exp", "expression"];
            let text_in = |node| tags.iter().find_map(|tag| text_of(node, tag));
            let text = definition.descendants().find_map(text_in).unwrap_or_default();
            let line = context.line(definition);
            return regex::read(text, |text| inputs.cut(text), line, context);
        }
        other => return Err(unsupported_type(other).into()),
    };
    read_diagram(kind, definition, inputs, context).map(FileContent::StateDiagram)
}

/// The elements in the part of `definition` that has the type `name`.
fn members<'a>(definition: Node<'a, 'a>, name: &str) -> impl Iterator<Item = Node<'a, 'a>> {
    let parts = definition.children().filter(move |node| node.attribute("type") == Some(name));
    parts.flat_map(|part| part.children()).filter(Node::is_element)
}

fn vocabulary<'a>(definition: Node<'a, 'a>, name: &str) -> DeclaredSymbols<'a> {
    DeclaredSymbols::new(members(definition, name).filter_map(|symbol| symbol.text()))
}

fn read_diagram(
    kind: DiagramKind,
    definition: Node,
    inputs: DeclaredSymbols,
    context: &JflapContext,
) -> Result<StateDiagram, FormatError> {
    let mut ids = JflapIds::default();
    let mut states = Vec::new();
    for node in members(definition, "state_set") {
        let line = context.line(node);
        ids.add(text_of(node, "id").ok_or_else(|| malformed("a state has no id").at(line))?, line)?;
        states.push(State::named(text_of(node, "name").unwrap_or_default()));
    }
    let state_in = |node| ids.find(text_of(node, "id"), context.line(node));
    let state_under = |node, tag| state_in(child(node, tag).unwrap_or(node));
    for node in members(definition, "final_states") {
        states[state_in(node)?].accepting = true;
    }
    let maps =
        definition.parent().into_iter().flat_map(|diagram| children(diagram, "state_point_map"));
    for node in maps.flat_map(|map| children(map, "state_point")) {
        if let Ok(state) = ids.find(text_of(node, "state"), 0) {
            states[state].position = child(node, "point").and_then(position_in);
        }
    }

    let outputs = vocabulary(definition, "output_alph");
    let mut edge_outputs: FxHashMap<(StateId, Word), Word> = FxHashMap::default();
    for node in members(definition, "output_set") {
        let state = state_under(node, "state")?;
        let output = outputs.cut(text_of(node, "output").unwrap_or_default());
        if kind == DiagramKind::Moore {
            states[state].output = output;
        } else {
            let input = inputs.cut(text_of(node, "input").unwrap_or_default());
            edge_outputs.insert((state, input), output);
        }
    }

    let mut builder = DiagramBuilder::new(kind, states, context.file)?;
    let start = members(definition, "start_state").find(|&node| child(node, "id").is_some());
    let start = match start {
        Some(node) => state_in(node)?,
        None => context.file.start_or(builder.diagram.states.len(), missing_start())?,
    };
    builder.diagram.starts.push(start);
    let dialect = LabelDialect::Eight(&inputs);
    for node in members(definition, "transition_set") {
        let (from, to) = (state_under(node, "from")?, state_under(node, "to")?);
        let site = EdgeSite { from, to, line: Some(context.line(node)) };
        let text = text_of(node, "input").unwrap_or_default();
        let written = edge_outputs.get(&(from, inputs.cut(text)));
        for label in label::read(text, &dialect, site, &mut builder)? {
            let output = written.into_iter().flatten().cloned().map(Emit::Symbol).collect();
            builder.add_edge(Edge { from, to, label, output }, site.line)?;
        }
    }
    builder.finish()
}
