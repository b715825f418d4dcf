//! Finds the automaton in a drawing.

use super::escapes::{in_symbol_font, shown};
use super::graph::{DotEdge, DotGraph, DotNode};
use super::markers::{caption, markers};
use super::syntax;
use super::tool::DrawingTool;
use crate::automata::{DiagramKind, State, StateDiagram, StateId};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::drawing::builder::{DiagramBuilder, EdgeSite, move_into_view};
use crate::formats::drawing::{label_items, labels};
use crate::formats::input::quoting::{enclosed, split_outside};
use crate::formats::messages::{FileMessage, FormatError, echo, no_start};
use crate::formats::tikz::typeset;
use crate::source::LineIndex;
use crate::spelling::kind_named;

pub fn read(text: &str, context: &ReadContext) -> Result<StateDiagram, FormatError> {
    let budget = context.budget;
    budget.check_size(0, text.len().saturating_mul(5))?;
    let lines = LineIndex::new(text);
    let tree = syntax::parse(text, &lines, budget)?;
    let drawing = DotGraph::of(&tree.statements, budget)?;
    // A default label is copied to all that it applies to.
    let arrow_labels = drawing.arrows.iter().map(|arrow| arrow.label);
    let labels =
        drawing.nodes.values().map(|node| node.attributes.label).chain(arrow_labels).flatten();
    let label_bytes = labels.fold(0usize, |sum, label| sum.saturating_add(label.text.len()));
    budget.check_size(drawing.nodes.len(), label_bytes.saturating_mul(4))?;
    budget.tick(label_bytes)?;
    let tool = DrawingTool::of(tree.name.as_ref(), &drawing);

    let mut states = Vec::new();
    let mut nodes = Vec::new();
    let mut state_of = Vec::new();
    for (node, is_marker) in drawing.nodes.values().zip(markers(&drawing)) {
        state_of.push((!is_marker).then_some(StateId::new(states.len())));
        if !is_marker {
            states.push(state(node));
            nodes.push(node);
        }
    }
    move_into_view(&mut states);
    if tool.is_some() {
        drop_final_weights(&mut states, context);
    }
    let mut starts = Vec::new();
    let mut hidden_starts = Vec::new();
    let mut captioned_starts = Vec::new();
    let mut drawn = Vec::new();
    for arrow in &drawing.arrows {
        let is_arrow = arrow.is_visible && arrow.has_head;
        match (state_of[arrow.from], state_of[arrow.to]) {
            (None, Some(to)) if is_arrow => match caption(&drawing.nodes[arrow.from]) {
                Some(text) => captioned_starts.push((to, text, lines.line_of(arrow.offset))),
                None => starts.push(to),
            },
            (None, Some(to)) => {
                let text = caption(&drawing.nodes[arrow.from]).filter(|_| arrow.is_visible);
                text.into_iter().for_each(|text| {
                    context.add_warning(ignored_caption(&text, lines.line_of(arrow.offset)))
                });
                hidden_starts.push(to)
            }
            (Some(from), None) if is_arrow => match caption(&drawing.nodes[arrow.to]) {
                Some(text) => {
                    context.add_warning(ignored_caption(&text, lines.line_of(arrow.offset)))
                }
                None => states[from].accepting = true,
            },
            (Some(from), Some(to)) if arrow.is_visible => {
                let site = EdgeSite { from, to, line: Some(lines.line_of(arrow.offset)) };
                let text = label_text(arrow);
                drawn.push(match tool {
                    Some(tool) => (site, tool.respell(&text, site.line, context)?),
                    None => (site, text),
                });
            }
            (_, None) if arrow.is_visible => {
                let message = "a line that leads to no state was ignored";
                let help = "a state has an outline, and an edge has a label";
                let line = lines.line_of(arrow.offset);
                context.warn(Code::IgnoredElement, message, help, line);
            }
            _ => {}
        }
    }
    let is_start = |node: &DotNode| {
        node.attributes.is_styled_initial || tool.is_some_and(|tool| tool.starts_in(node))
    };
    starts.extend(
        StateId::enumerate(&nodes).filter(|(_, node)| is_start(node)).map(|(state, _)| state),
    );
    // An arrow from a caption is a start arrow only if there is no plainer one.
    if starts.is_empty() {
        starts.extend(captioned_starts.drain(..).map(|(state, ..)| state));
    }
    for (_, text, line) in captioned_starts {
        context.add_warning(ignored_caption(&text, line));
    }
    if starts.is_empty() {
        let guess = guessed_start(&states, &nodes, &hidden_starts, context);
        starts.push(guess.or_else(|error| context.start_or(states.len(), error))?);
    }

    let attribute = |key| drawing.attributes.get(key).map(|value| shown(value, ' '));
    let kind = match attribute("automaton").and_then(|word| kind_named(&word)) {
        Some(kind) => kind,
        _ if tool.is_some() => DiagramKind::Acceptor,
        _ if states.iter().all(looks_like_moore) => DiagramKind::Moore,
        _ => labels::kind_of(&states, &drawn),
    };
    if kind == DiagramKind::Moore {
        states.iter_mut().zip(nodes).for_each(|(state, node)| take_output(state, node));
    }
    let is_by_hand = tool.is_none() && attribute("automaton").is_none();
    if is_by_hand && kind == DiagramKind::Acceptor && !states.iter().any(|state| state.accepting) {
        let message = "no state is drawn as accepting, so the language is empty";
        let help = "mark accepting states with `shape=doublecircle`; colours are not read";
        context.warn_once(Code::NoAcceptingState, message, help, None);
    }
    let mut builder = DiagramBuilder::new(kind, states, context)?;
    builder.diagram.starts = starts;
    let declared = attribute("alphabet").map(|text| label_items::alphabet(text.trim()));
    labels::add_edges(&mut builder, &drawn, declared)?;
    builder.finish()
}

fn ignored_caption(text: &str, line: usize) -> FileMessage {
    let message = format!("{} was taken for a caption, and its arrow was ignored", echo(text));
    let help =
        "an arrow that marks a start or an accepting state has `shape=point` at its loose end";
    FileMessage::new(Code::IgnoredElement, message, help).at(line)
}

fn label_text(arrow: &DotEdge) -> String {
    let Some(label) = arrow.label else { return String::new() };
    let text = shown(label, '\n');
    if arrow.is_tex && label.text.contains(['\\', '{']) {
        typeset(&label.text.replace(r"\\", r"\")).unwrap_or(text)
    } else if arrow.has_symbol_font {
        text.split(',').map(in_symbol_font).collect::<Vec<_>>().join(",")
    } else {
        text
    }
}

fn state(node: &DotNode) -> State {
    let label = node.attributes.label.filter(|label| label.text != node.id.text);
    let label = label.map(|label| shown(label, ' ').trim().to_owned());
    let name = label.filter(|label| !label.is_empty()).unwrap_or_else(|| shown(node.id, ' '));
    State {
        accepting: node.attributes.is_doubled(),
        position: node.attributes.position,
        ..State::named(name)
    }
}

/// OpenFst labels a state `2/0.5` if it accepts with that weight.
fn drop_final_weights(states: &mut [State], context: &ReadContext) {
    for state in states.iter_mut().filter(|state| state.accepting) {
        if let Some(slash) = state.name.rfind('/') {
            state.name.truncate(slash);
            context.warn_of_weights(None);
        }
    }
}

/// Invisible arrows mostly steer the layout, so one counts only when nothing else marks a start.
fn guessed_start(
    states: &[State],
    nodes: &[&DotNode],
    hidden_starts: &[StateId],
    context: &ReadContext,
) -> Result<StateId, FileMessage> {
    let help = "draw an arrow to the start state: `start [shape=point]; start -> q0`";
    let bold: Vec<_> =
        StateId::enumerate(nodes).filter(|(_, node)| node.attributes.is_bold).collect();
    let (state, reason) = match (hidden_starts, &bold[..]) {
        (&[state], _) => (state, "an invisible arrow leads to it"),
        (_, &[(state, _)]) => (state, "it is bold"),
        _ => return Err(no_start(help)),
    };
    let name = echo(&states[state].name);
    let message = format!("there is no start arrow; {name} was taken, since {reason}");
    context.warn(Code::GuessedStart, &message, help, None);
    Ok(state)
}

/// `q0 / 1`, or the record `{q0|1}`.
fn name_and_output(label: &str) -> Option<(&str, &str)> {
    let label = enclosed(label, '{', '}').unwrap_or(label);
    ["/", "|"].into_iter().find_map(|separator| match split_outside(label, separator)[..] {
        [name, output] => Some((name, output)),
        _ => None,
    })
}

fn looks_like_moore(state: &State) -> bool {
    !state.accepting && name_and_output(&state.name).is_some()
}

fn take_output(state: &mut State, node: &DotNode) {
    // A name may have slashes or spaces of its own, so the node's id is tried first.
    let id = shown(node.id, ' ');
    let label = shown(node.attributes.label.unwrap_or(node.id), ' ');
    let after_id = label.strip_prefix(&id).and_then(|rest| rest.strip_prefix(" / "));
    if let Some((name, output)) = after_id.map(|rest| (&*id, rest)).or(name_and_output(&label)) {
        state.name = name.to_owned();
        state.output = label_items::state_output(output);
    }
}
