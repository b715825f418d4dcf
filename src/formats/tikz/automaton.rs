//! Tells which of a picture's nodes are states, and which of its lines are edges or start arrows.

use super::picture::{TikzLine, TikzNode, TikzPicture};
use super::placement::Centimetres;
use super::text::{Author, shown_text};
use super::tokens::TexToken;
use super::unsupported_tikz;
use crate::automata::{State, StateId};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::drawing::builder::{EdgeSite, position};
use crate::formats::messages::{FileMessage, echo, no_start};
use rustc_hash::{FxHashMap, FxHashSet};

/// As in the pictures that `fa` writes, where 16 pixels are 10 points.
const PIXELS_PER_CENTIMETRE: f64 = 45.52;

/// States, and edges with the text of their labels.
#[derive(Default)]
pub struct DrawnAutomaton {
    pub states: Vec<State>,
    pub starts: Vec<StateId>,
    pub edges: Vec<(EdgeSite, String)>,
}

#[derive(Clone, Copy, PartialEq)]
enum NodeRole {
    State(StateId),
    /// Text that stands by itself, such as the automaton's name.
    Caption,
    /// A bare point, or the word "start".
    LooseEnd,
}

struct AutomatonFinder<'p, 'a> {
    picture: &'p TikzPicture<'a>,
    author: Author,
    context: &'p ReadContext<'p>,
    roles: Vec<NodeRole>,
    found: DrawnAutomaton,
}

/// `line` is where the picture begins.
pub fn find_automaton(
    picture: &TikzPicture,
    author: Author,
    line: usize,
    context: &ReadContext,
) -> Result<DrawnAutomaton, FileMessage> {
    let found = DrawnAutomaton::default();
    let mut finder = AutomatonFinder { picture, author, context, roles: Vec::new(), found };
    finder.read(line)?;
    Ok(finder.found)
}

/// What a label on this `line` of the file shows.
pub fn label_text(tokens: &[TexToken], author: Author, line: usize) -> Result<String, FileMessage> {
    shown_text(tokens, author).map_err(|command| {
        let message = format!("a label uses {}, whose meaning is not known", echo(&command));
        let help = "write the symbol itself, or define it in this file with `\\newcommand`";
        FileMessage::new(Code::UnsupportedTikz, message, help).at(line)
    })
}

/// What a state shows. Its name does not affect the language, so `fallback` will do.
pub fn state_text(
    tokens: &[TexToken],
    fallback: &str,
    author: Author,
    line: usize,
) -> Result<String, FileMessage> {
    let text = shown_text(tokens, author).unwrap_or_else(|_| fallback.to_owned());
    let text = text.replace(",\n", ",").replace('\n', " ");
    if is_ellipsis(&text) {
        return Err(unsupported_tikz("the picture has dots for states left out", line));
    }
    Ok(text)
}

/// A position to the nearest millimetre.
fn spot((x, y): Centimetres) -> (i64, i64) {
    ((10.0 * x).round() as i64, (10.0 * y).round() as i64)
}

impl AutomatonFinder<'_, '_> {
    fn label_of(&self, line: &TikzLine) -> Result<String, FileMessage> {
        let texts = line.labels.iter().map(|label| label_text(label, self.author, line.line));
        let mut texts = texts.collect::<Result<Vec<_>, _>>()?;
        texts.retain(|text| !text.is_empty());
        Ok(texts.join("\n"))
    }

    fn warn_of_unused(&mut self, what: &str, line: usize) {
        let message = format!("{what} was ignored");
        let help = "only states, edges between them, and the marks of start and accepting states \
                    are read";
        self.context.warn(Code::IgnoredElement, &message, help, line);
    }

    /// The state that `node` is put on or fitted round.
    fn state_under(
        &self,
        node: &TikzNode,
        spots: &FxHashMap<(i64, i64), StateId>,
    ) -> Option<StateId> {
        let appearance = &node.appearance;
        let fitted = appearance.fitted.as_deref().map(|nodes| nodes.trim_matches(['(', ')']));
        let place = fitted.or(appearance.placement.exactly_at())?;
        match self.picture.named.get(place.strip_suffix(".center").unwrap_or(place)) {
            Some(&other) => self.state_at(Some(other)),
            None if fitted.is_some() || self.picture.node_at(place).is_some() => None,
            None => spots.get(&spot(node.position?)).copied(),
        }
    }

    fn add_ring(&mut self, state: StateId, line: usize) {
        let state = &mut self.found.states[state];
        if !std::mem::replace(&mut state.accepting, true) {
            let message = format!(
                "a second circle at {} was read as the mark of an accepting state",
                echo(&state.name)
            );
            let help =
                "give the state the option `accepting` if that is meant, and remove the circle";
            self.context.warn(Code::GuessedAccepting, &message, help, line);
        }
    }

    /// Reads the rings round states, and warns of the other shapes that are no states.
    fn read_shapes(&mut self) -> Result<(), FileMessage> {
        let picture = self.picture;
        let placed = |(index, node): (usize, &TikzNode)| {
            Some((spot(node.position?), self.state_at(Some(index))?))
        };
        let spots = FxHashMap::from_iter(picture.nodes.iter().enumerate().filter_map(placed));
        let ends = picture.lines.iter().filter(|line| line.is_visible);
        let ends = FxHashSet::from_iter(ends.flat_map(|line| [line.from, line.to]).flatten());
        for (index, node) in picture.nodes.iter().enumerate() {
            let appearance = &node.appearance;
            let is_shape = match self.roles[index] {
                NodeRole::State(_) => false,
                NodeRole::LooseEnd if ends.contains(&index) => false,
                NodeRole::LooseEnd | NodeRole::Caption => {
                    !appearance.is_coordinate || appearance.fitted.is_some()
                }
            };
            let is_ring = appearance.is_outlined() && appearance.is_round && node.text.is_empty();
            match self.state_under(node, &spots) {
                _ if !is_shape || !appearance.has_ink() => {}
                Some(state) if is_ring => self.add_ring(state, node.line),
                _ => self.warn_of_unused("a shape that is not a state", node.line),
            }
        }
        for circle in &picture.circles {
            let by_position = || spots.get(&spot(circle.position?)).copied();
            match self.state_at(circle.node).or_else(by_position) {
                Some(state) if circle.is_outlined => self.add_ring(state, circle.line),
                Some(_) => self.warn_of_unused("a disc behind a state", circle.line),
                None => {
                    let message = "the picture draws circles by their coordinates, not as nodes";
                    return Err(unsupported_tikz(message, circle.line));
                }
            }
        }
        picture
            .areas
            .iter()
            .for_each(|&line| self.warn_of_unused("a rectangle or a filled shape", line));
        Ok(())
    }

    fn read(&mut self, picture_line: usize) -> Result<(), FileMessage> {
        let picture = self.picture;
        let labels: Vec<_> =
            picture.lines.iter().map(|line| self.label_of(line)).collect::<Result<_, _>>()?;
        self.find_states(&labels)?;
        self.read_shapes()?;
        if self.found.states.is_empty() {
            let help = "a state is drawn like `\\node[state] (p) {$p$};`";
            return Err(FileMessage::new(Code::NoAutomaton, "the picture has no states", help)
                .at(picture_line));
        }
        let has_arrowheads = picture.lines.iter().any(|line| {
            line.arrowheads.backward || line.arrowheads.forward && line.from != line.to
        });
        for (line, label) in picture.lines.iter().zip(labels) {
            self.read_line(line, label, has_arrowheads)?;
        }
        if self.found.starts.is_empty() {
            let is_called_start = |&node: &usize| picture.nodes[node].appearance.is_called_start;
            let nodes = (0..picture.nodes.len()).filter(is_called_start);
            self.found.starts = nodes.filter_map(|node| self.state_at(Some(node))).collect();
        }
        if self.found.starts.is_empty() {
            let help = "mark the start state: `\\node[state, initial]`";
            self.found.starts.push(
                self.context.start_or(self.found.states.len(), no_start(help).at(picture_line))?,
            );
        }
        self.refuse_loose_labels()
    }

    fn find_states(&mut self, labels: &[String]) -> Result<(), FileMessage> {
        let picture = self.picture;
        let mut on_labelled_line = FxHashSet::default();
        let mut entered = FxHashSet::default();
        for (line, label) in picture.lines.iter().zip(labels).filter(|(line, _)| line.is_visible) {
            entered.extend(if line.arrowheads.backward { line.from } else { line.to });
            if !is_start_caption(label) {
                on_labelled_line.extend(line.from.into_iter().chain(line.to));
            }
        }
        for (index, node) in picture.nodes.iter().enumerate() {
            let appearance = &node.appearance;
            let text = state_text(&node.text, &node.name, self.author, node.line)?;
            let is_outlined = appearance.is_outlined();
            let is_marked = appearance.is_initial || appearance.is_accepting;
            let is_styled = appearance.has_state_style && (is_outlined || !is_start_caption(&text));
            let is_used = !text.is_empty() || entered.contains(&index);
            let is_circle = is_outlined && (appearance.is_double || appearance.is_round && is_used);
            let is_visible = is_outlined
                || appearance.has_state_style
                || appearance.is_round
                || !text.is_empty();
            let has_edges = is_visible && on_labelled_line.contains(&index);
            if (is_marked || is_styled || is_circle || has_edges) && !appearance.is_coordinate {
                self.add_state(index, text)?;
            } else if is_start_caption(&text) {
                self.roles.push(NodeRole::LooseEnd);
            } else {
                self.roles.push(NodeRole::Caption);
            }
        }
        Ok(())
    }

    fn add_state(&mut self, index: usize, text: String) -> Result<(), FileMessage> {
        let node = &self.picture.nodes[index];
        let appearance = &node.appearance;
        let name = if text.is_empty() { node.name.clone() } else { text };
        if self.picture.named.get(&node.name).is_some_and(|&latest| latest != index) {
            let message = format!("two nodes are named {}", echo(&node.name));
            let help = "give each node a name of its own in its parentheses";
            return Err(FileMessage::new(Code::UnsupportedTikz, message, help).at(node.line));
        }
        let beneath =
            appearance.placement.exactly_at().and_then(|place| self.picture.named.get(place));
        if beneath.is_some_and(|&other| other < index && self.state_at(Some(other)).is_some()) {
            return Err(unsupported_tikz("one state is drawn on top of another", node.line));
        }
        if let Some(style) = &appearance.unknown_style {
            let message = format!("the style {} of state {} was ignored", echo(style), echo(&name));
            let help = "the file does not define it; if it marks a start or an accepting state, \
                        add `initial` or `accepting`";
            self.context.warn(Code::UnknownStyle, &message, help, node.line);
        }
        let state = StateId::new(self.found.states.len());
        self.roles.push(NodeRole::State(state));
        self.found.starts.extend(appearance.is_initial.then_some(state));
        let in_pixels = |(x, y)| {
            position(Some(x * PIXELS_PER_CENTIMETRE), Some(0.0 - y * PIXELS_PER_CENTIMETRE))
        };
        self.found.states.push(State {
            accepting: appearance.is_accepting || appearance.is_double,
            position: node.position.and_then(in_pixels),
            ..State::named(name)
        });
        Ok(())
    }

    /// In a picture that `has_arrowheads` nowhere, every line runs as it was written.
    fn read_line(
        &mut self,
        line: &TikzLine,
        label: String,
        has_arrowheads: bool,
    ) -> Result<(), FileMessage> {
        let heads = line.arrowheads;
        let is_directed = heads.forward || heads.backward || !has_arrowheads;
        let (tail, head) = if heads.backward && !heads.forward {
            (line.to, line.from)
        } else {
            (line.from, line.to)
        };
        match (self.state_at(tail), self.state_at(head)) {
            (Some(_), Some(_)) if !line.is_visible && !label.is_empty() => {
                let message = format!("the label {} is on a line that is not drawn", echo(&label));
                let help = "it was ignored; an edge needs `\\draw`, or `edge` in a `\\path`";
                self.context.warn(Code::IgnoredElement, &message, help, line.line);
            }
            _ if !line.is_visible => {}
            (Some(from), Some(to)) => {
                let site = EdgeSite { from, to, line: Some(line.line) };
                if line.lacks_target {
                    let message = "an edge ends at `()`, and was read as a loop";
                    let help = "give it the option `loop`, or name its target";
                    self.context.warn(Code::GuessedDirection, message, help, line.line);
                } else if !is_directed {
                    let message = "an edge has no arrowhead, and was read as it is written";
                    let help = "give it the option `->`";
                    self.context.warn(Code::GuessedDirection, message, help, line.line);
                }
                if heads.forward && heads.backward && from != to {
                    self.found.edges.push((EdgeSite { from: to, to: from, ..site }, label.clone()));
                }
                self.found.edges.push((site, label));
            }
            (None, None)
                if line.is_decorated
                    || !(heads.forward || heads.backward)
                    || tail.is_some() && head.is_some() =>
            {
                self.warn_of_unused("a line that touches no state", line.line)
            }
            (_, _) if label.is_empty() && (self.is_caption(tail) || self.is_caption(head)) => {
                self.warn_of_unused("a line between a state and a remark", line.line)
            }
            (None, Some(start)) if is_start_caption(&label) && is_directed => {
                self.found.starts.push(start)
            }
            (Some(end), None) if label.is_empty() && heads.forward != heads.backward => {
                self.found.states[end].accepting = true;
            }
            _ => return Err(unsupported_tikz("a line does not join two states", line.line)),
        }
        Ok(())
    }

    fn state_at(&self, node: Option<usize>) -> Option<StateId> {
        match self.roles[node?] {
            NodeRole::State(state) => Some(state),
            _ => None,
        }
    }

    fn is_caption(&self, node: Option<usize>) -> bool {
        node.is_some_and(|node| self.roles[node] == NodeRole::Caption)
    }

    /// An edge with no label reads ε, unless its label may be a node that merely lies beside it.
    fn refuse_loose_labels(&self) -> Result<(), FileMessage> {
        let Some((site, _)) = self.found.edges.iter().find(|(_, label)| label.is_empty()) else {
            return Ok(());
        };
        if self.roles.contains(&NodeRole::Caption) {
            let message = "an edge has no label of its own, and there is loose text in the picture";
            return Err(unsupported_tikz(message, site.line.unwrap_or(1)));
        }
        Ok(())
    }
}

/// Whether `text` is empty, or what people write beside a start arrow.
pub fn is_start_caption(text: &str) -> bool {
    ["", "start", "init", "initial", "begin"].contains(&text.to_lowercase().as_str())
}

fn is_ellipsis(text: &str) -> bool {
    text.contains('…') && text.chars().all(|c| c == '…' || c == ' ')
        || text.replace(' ', "") == "..."
}
