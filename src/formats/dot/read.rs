//! Finds the automaton in a drawing.

use super::drawing::{Arrow, Drawing, Node};
use super::escapes::shown;
use super::syntax::{self, Id};
use crate::automata::{Budget, Graph, GraphKind, State, StateId, Symbol, SymbolSet, emitted};
use crate::formats::draft::{Draft, Site, position};
use crate::formats::drawn_label;
use crate::formats::quoting::{enclosed, split_outside};
use crate::formats::remark::{Fault, Remark, Warnings, echo, no_start};
use crate::formats::text::LineIndex;

const MARKER_NAMES: [&str; 8] = ["", "start", "init", "initial", "null", "nil", "entry", "begin"];

/// How far from the top a drawing is put when its y axis is turned over.
const MARGIN: f64 = 50.0;

pub fn read(text: &str, warnings: &mut Warnings, budget: &Budget) -> Result<Graph, Fault> {
    budget.room(0, 5 * text.len())?;
    let lines = LineIndex::new(text);
    let tree = syntax::parse(text, &lines, budget)?;
    let drawing = Drawing::of(&tree.statements, budget)?;
    // A default label is copied to all that it applies to.
    let arrow_labels = drawing.arrows.iter().map(|arrow| arrow.label);
    let labels = drawing.nodes.values().map(|node| node.look.label).chain(arrow_labels).flatten();
    let label_bytes = labels.fold(0usize, |sum, label| sum.saturating_add(label.text.len()));
    budget.room(drawing.nodes.len(), label_bytes.saturating_mul(4))?;
    budget.tick(label_bytes)?;
    let is_foma = is_from_foma(tree.name.as_ref(), &drawing);

    let (mut states, mut nodes, mut state_of) = (Vec::new(), Vec::new(), Vec::new());
    for (node, is_marker) in drawing.nodes.values().zip(markers(&drawing)) {
        state_of.push((!is_marker).then_some(states.len() as StateId));
        if !is_marker {
            states.push(state(node));
            nodes.push(node);
        }
    }
    move_into_view(&mut states);
    let (mut starts, mut drawn) = (Vec::new(), Vec::new());
    for arrow in &drawing.arrows {
        match (state_of[arrow.from], state_of[arrow.to]) {
            (None, Some(to)) => starts.push(to),
            (Some(from), None) if arrow.is_visible => states[from as usize].accepting = true,
            (Some(from), Some(to)) if arrow.is_visible => {
                let site = Site { from, to, line: Some(lines.line_of(arrow.offset)) };
                let text = arrow.label.map(|label| shown(label, '\n')).unwrap_or_default();
                // Foma puts spaces between the symbols of an edge.
                drawn.push((site, if is_foma { text.replace(' ', "\n") } else { text }));
            }
            _ => {}
        }
    }
    if starts.is_empty() {
        starts.push(unmarked_start(&nodes, is_foma, warnings)?);
    }

    let attribute = |key| drawing.attributes.get(key).map(|value| shown(value, ' '));
    let kind = match attribute("automaton").as_deref() {
        Some("acceptor") => GraphKind::Acceptor,
        Some("mealy") => GraphKind::Mealy,
        Some("moore") => GraphKind::Moore,
        _ if states.iter().all(looks_like_moore) => GraphKind::Moore,
        _ => drawn_label::kind_of(&states, &drawn),
    };
    if kind == GraphKind::Moore {
        states.iter_mut().zip(nodes).for_each(|(state, node)| take_output(state, node));
    }
    let mut draft = Draft::new(kind, states, warnings, budget)?;
    draft.graph.starts = starts;
    let declared = attribute("alphabet").map(|text| match text.trim() {
        "ascii" => SymbolSet::ascii(),
        "unicode" => SymbolSet::unicode(),
        listed => drawn_label::symbol_set(listed),
    });
    drawn_label::add_edges(&mut draft, &drawn, declared)?;
    draft.finish()
}

fn state(node: &Node) -> State {
    let label = node.look.label.map(|label| shown(label, ' ').trim().to_owned());
    let name = label.filter(|label| !label.is_empty()).unwrap_or_else(|| shown(node.id, ' '));
    let mut coordinates = node.look.position.trim_end_matches('!').split(',');
    let mut coordinate = || coordinates.next()?.trim().parse::<f64>().ok();
    let position = position(coordinate(), coordinate().map(|up| 0.0 - up));
    State { accepting: is_doubled(node), position, ..State::named(name) }
}

fn move_into_view(states: &mut [State]) {
    let top = states.iter().filter_map(|state| state.position).map(|(_, y)| y).fold(0.0, f64::min);
    if top < 0.0 {
        states.iter_mut().flat_map(|state| &mut state.position).for_each(|p| p.1 += MARGIN - top);
    }
}

fn is_doubled(node: &Node) -> bool {
    node.look.shape.to_ascii_lowercase().starts_with("double")
        || node.look.peripheries.parse().is_ok_and(|rings: u32| rings > 1)
}

fn has_no_outline(node: &Node) -> bool {
    let look = node.look;
    ["point", "none", "plain", "plaintext"].iter().any(|s| look.shape.eq_ignore_ascii_case(s))
        || look.style.contains("invis")
        || ["white", "transparent", "none"].contains(&look.color)
        || look.peripheries == "0"
}

fn has_marker_name(text: &str) -> bool {
    let stem = text.trim_matches(|c: char| !c.is_alphabetic());
    (!stem.is_empty() || text.trim().is_empty())
        && MARKER_NAMES.iter().any(|name| stem.eq_ignore_ascii_case(name))
}

/// For each node, whether it is no state, but only the loose end of an arrow or a caption.
fn markers(drawing: &Drawing) -> Vec<bool> {
    #[derive(Clone, Copy, Default)]
    struct Use {
        entered: bool,
        left: bool,
        by_symbol: bool,
    }
    let says = |arrow: &Arrow, test: fn(&str) -> bool| {
        arrow.label.is_none_or(|label| test(label.text.trim()))
    };
    let mut uses = vec![Use::default(); drawing.nodes.len()];
    for arrow in &drawing.arrows {
        let is_caption = says(arrow, |text| text.eq_ignore_ascii_case("start"))
            && has_no_outline(&drawing.nodes[arrow.from]);
        let by_symbol = !says(arrow, str::is_empty) && !is_caption;
        uses[arrow.from].left = true;
        uses[arrow.from].by_symbol |= by_symbol;
        uses[arrow.to].entered = true;
        uses[arrow.to].by_symbol |= by_symbol;
    }
    let is_marker = |(node, used): (&Node, &Use)| {
        let is_loose = !used.by_symbol && !(used.entered && used.left);
        let is_named_so = has_marker_name(&node.id.text)
            || node.look.label.is_some_and(|label| has_marker_name(&label.text));
        is_loose && (has_no_outline(node) || (used.left && is_named_so))
    };
    drawing.nodes.values().zip(&uses).map(is_marker).collect()
}

fn is_from_foma(name: Option<&Id>, drawing: &Drawing) -> bool {
    let ends_in_space = |arrow: &Arrow| {
        arrow.label.is_some_and(|label| label.text.ends_with(' ') || label.text.ends_with("\\n"))
    };
    name.is_some_and(|name| name.text == "A")
        && drawing.nodes.get("0").is_some_and(|node| node.look.style == "filled")
        && drawing.arrows.iter().all(ends_in_space)
}

/// Foma and OpenFst draw no start arrow: one starts in state 0, the other in the bold state.
fn unmarked_start(
    nodes: &[&Node],
    is_foma: bool,
    warnings: &mut Warnings,
) -> Result<StateId, Remark> {
    let is_start =
        |node: &Node| if is_foma { node.id.text == "0" } else { node.look.style.contains("bold") };
    let help = "draw an arrow to the start state: `start [shape=point]; start -> q0`";
    let mut candidates = (0..).zip(nodes).filter(|(_, node)| is_start(node));
    let (Some((state, node)), None) = (candidates.next(), candidates.next()) else {
        return Err(no_start(help));
    };
    if !is_foma {
        let name = echo(&node.id.text);
        let message = format!("there is no start arrow, so the bold state {name} was taken");
        warnings.push(Remark::new("guessed-start", message, help));
    }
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
        state.output = emitted(&drawn_label::output(output), &Symbol::new("same")).collect();
    }
}
