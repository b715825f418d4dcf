//! Finds the automaton in a drawing.

use super::drawing::{Drawing, Node};
use super::escapes::shown;
use super::markers::markers;
use super::syntax;
use super::tool::Tool;
use crate::automata::{
    Budget, DiagramKind, State, StateDiagram, StateId, Symbol, SymbolSet, emitted,
};
use crate::diagnostic::Code;
use crate::formats::draft::{Draft, Site};
use crate::formats::quoting::{enclosed, split_outside};
use crate::formats::remark::{Fault, Remark, Warnings, echo, ignored_weights, no_start};
use crate::formats::text::LineIndex;
use crate::formats::{drawn_item, drawn_label};

/// How far from the top a drawing is put when its y axis is turned over.
const MARGIN: f64 = 50.0;

pub fn read(text: &str, warnings: &mut Warnings, budget: &Budget) -> Result<StateDiagram, Fault> {
    budget.check_size(0, 5 * text.len())?;
    let lines = LineIndex::new(text);
    let tree = syntax::parse(text, &lines, budget)?;
    let drawing = Drawing::of(&tree.statements, budget)?;
    // A default label is copied to all that it applies to.
    let arrow_labels = drawing.arrows.iter().map(|arrow| arrow.label);
    let labels = drawing.nodes.values().map(|node| node.look.label).chain(arrow_labels).flatten();
    let label_bytes = labels.fold(0usize, |sum, label| sum.saturating_add(label.text.len()));
    budget.check_size(drawing.nodes.len(), label_bytes.saturating_mul(4))?;
    budget.tick(label_bytes)?;
    let tool = Tool::of(tree.name.as_ref(), &drawing);

    let (mut states, mut nodes, mut state_of) = (Vec::new(), Vec::new(), Vec::new());
    for (node, is_marker) in drawing.nodes.values().zip(markers(&drawing)) {
        state_of.push((!is_marker).then_some(StateId::new(states.len())));
        if !is_marker {
            states.push(state(node));
            nodes.push(node);
        }
    }
    move_into_view(&mut states);
    if tool.is_some() {
        drop_final_weights(&mut states, warnings);
    }
    let (mut starts, mut hidden_starts, mut drawn) = (Vec::new(), Vec::new(), Vec::new());
    for arrow in &drawing.arrows {
        match (state_of[arrow.from], state_of[arrow.to]) {
            (None, Some(to)) if arrow.is_visible => starts.push(to),
            (None, Some(to)) => hidden_starts.push(to),
            (Some(from), None) if arrow.is_visible => states[from].accepting = true,
            (Some(from), Some(to)) if arrow.is_visible => {
                let site = Site { from, to, line: Some(lines.line_of(arrow.offset)) };
                let text = arrow.label.map(|label| shown(label, '\n')).unwrap_or_default();
                drawn.push(match tool {
                    Some(tool) => (site, tool.respell(&text, site.line, warnings)?),
                    None => (site, text),
                });
            }
            _ => {}
        }
    }
    let is_start =
        |node: &Node| node.look.is_styled_initial || tool.is_some_and(|tool| tool.starts_in(node));
    starts.extend(
        StateId::enumerate(&nodes).filter(|(_, node)| is_start(node)).map(|(state, _)| state),
    );
    if starts.is_empty() {
        starts.push(guessed_start(&states, &nodes, &hidden_starts, warnings)?);
    }

    let attribute = |key| drawing.attributes.get(key).map(|value| shown(value, ' '));
    let kind = match attribute("automaton").as_deref() {
        Some("acceptor") => DiagramKind::Acceptor,
        Some("mealy") => DiagramKind::Mealy,
        Some("moore") => DiagramKind::Moore,
        _ if tool.is_some() => DiagramKind::Acceptor,
        _ if states.iter().all(looks_like_moore) => DiagramKind::Moore,
        _ => drawn_label::kind_of(&states, &drawn),
    };
    if kind == DiagramKind::Moore {
        states.iter_mut().zip(nodes).for_each(|(state, node)| take_output(state, node));
    }
    let is_by_hand = tool.is_none() && attribute("automaton").is_none();
    if is_by_hand && kind == DiagramKind::Acceptor && !states.iter().any(|state| state.accepting) {
        let message = "no state is drawn as accepting, so the language is empty";
        let help = "mark accepting states with `shape=doublecircle`; colours are not read";
        warnings.once(Code::NoAcceptingState, message, help, None);
    }
    let mut draft = Draft::new(kind, states, warnings, budget)?;
    draft.graph.starts = starts;
    let declared = attribute("alphabet").map(|text| match text.trim() {
        "ascii" => SymbolSet::ascii(),
        "unicode" => SymbolSet::unicode(),
        listed => drawn_item::symbol_set(listed),
    });
    drawn_label::add_edges(&mut draft, &drawn, declared)?;
    draft.finish()
}

fn state(node: &Node) -> State {
    let label = node.look.label.map(|label| shown(label, ' ').trim().to_owned());
    let name = label.filter(|label| !label.is_empty()).unwrap_or_else(|| shown(node.id, ' '));
    State { accepting: node.look.is_doubled(), position: node.look.position, ..State::named(name) }
}

/// OpenFst labels a state `2/0.5` if it accepts with that weight.
fn drop_final_weights(states: &mut [State], warnings: &mut Warnings) {
    for state in states.iter_mut().filter(|state| state.accepting) {
        if let Some(slash) = state.name.rfind('/') {
            state.name.truncate(slash);
            ignored_weights(None, warnings);
        }
    }
}

fn move_into_view(states: &mut [State]) {
    let top = states.iter().filter_map(|state| state.position).map(|(_, y)| y).fold(0.0, f64::min);
    if top < 0.0 {
        states.iter_mut().flat_map(|state| &mut state.position).for_each(|p| p.1 += MARGIN - top);
    }
}

/// Invisible arrows mostly steer the layout, so one counts only when nothing else marks a start.
fn guessed_start(
    states: &[State],
    nodes: &[&Node],
    hidden_starts: &[StateId],
    warnings: &mut Warnings,
) -> Result<StateId, Remark> {
    let help = "draw an arrow to the start state: `start [shape=point]; start -> q0`";
    let bold: Vec<_> = StateId::enumerate(nodes).filter(|(_, node)| node.look.is_bold).collect();
    let (state, reason) = match (hidden_starts, &bold[..]) {
        (&[state], _) => (state, "an invisible arrow leads to it"),
        (_, &[(state, _)]) => (state, "it is bold"),
        _ => return Err(no_start(help)),
    };
    let name = echo(&states[state].name);
    let message = format!("there is no start arrow; {name} was taken, since {reason}");
    warnings.push(Remark::new(Code::GuessedStart, message, help));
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

fn take_output(state: &mut State, node: &Node) {
    // A name may have slashes or spaces of its own, so the node's id is tried first.
    let (id, label) = (shown(node.id, ' '), shown(node.look.label.unwrap_or(node.id), ' '));
    let after_id = label.strip_prefix(&id).and_then(|rest| rest.strip_prefix(" / "));
    if let Some((name, output)) = after_id.map(|rest| (&*id, rest)).or(name_and_output(&label)) {
        state.name = name.to_owned();
        state.output = emitted(&drawn_item::output(output), &Symbol::new("same")).collect();
    }
}
