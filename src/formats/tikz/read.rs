//! Finds the automaton among a picture's nodes and lines.

use super::commands::read_picture;
use super::document::chosen_picture;
use super::labels::{PictureHeader, respell_typed};
use super::picture::{TikzLine, TikzNode, TikzPicture};
use super::text::{Author, shown_text};
use super::tokens::TexToken;
use super::unsupported_tikz;
use crate::automata::{Budget, DiagramKind, Limit, State, StateDiagram, StateId};
use crate::diagnostic::Code;
use crate::formats::ReadOptions;
use crate::formats::drawing::builder::{DiagramBuilder, EdgeSite, move_into_view, position};
use crate::formats::drawing::{label_items, labels};
use crate::formats::input::quoting::split_outside;
use crate::formats::messages::{
    FileMessage, FileWarnings, FormatError, echo, no_start, unsupported,
};
use rustc_hash::FxHashSet;

/// Each byte becomes a token of many times its size. A thesis is a tenth of this.
const MAX_TEX_BYTES: usize = 16 << 20;

/// As in the pictures that `fa` writes, where 16 pixels are 10 points.
const PIXELS_PER_CENTIMETRE: f64 = 45.52;

pub fn read(
    text: &str,
    options: &ReadOptions,
    warnings: &mut FileWarnings,
    budget: &Budget,
) -> Result<StateDiagram, FormatError> {
    if text.len() > MAX_TEX_BYTES {
        return Err(Limit::Size("bytes in a LaTeX file", MAX_TEX_BYTES).into());
    }
    // The document's tokens, the picture's, and those of its nodes.
    let bytes = 3 * size_of::<TexToken>() * text.len();
    budget.check_size(0, bytes)?;
    let _tokens = budget.hold(bytes);
    let source = chosen_picture(text, options.picture.as_deref(), budget)?;
    let line = source.line;
    let picture = read_picture(source, budget)?;
    let header = picture.header.and_then(PictureHeader::parse);
    let mut found = PictureAutomaton::new(&picture, header, warnings);
    found.read(line, options)?;
    found.finish(budget)
}

struct PictureAutomaton<'p, 'a> {
    picture: &'p TikzPicture<'a>,
    header: Option<PictureHeader>,
    warnings: &'p mut FileWarnings,
    /// For each node, its state if it is one.
    state_of: Vec<Option<StateId>>,
    states: Vec<State>,
    starts: Vec<StateId>,
    edges: Vec<(EdgeSite, String)>,
}

impl<'p, 'a> PictureAutomaton<'p, 'a> {
    fn new(
        picture: &'p TikzPicture<'a>,
        header: Option<PictureHeader>,
        warnings: &'p mut FileWarnings,
    ) -> Self {
        PictureAutomaton {
            picture,
            header,
            warnings,
            state_of: Vec::new(),
            states: Vec::new(),
            starts: Vec::new(),
            edges: Vec::new(),
        }
    }

    fn author(&self) -> Author {
        if self.header.is_some() { Author::Fa } else { Author::Person }
    }

    /// What a node shows, or its name in the source if that cannot be told.
    fn text_of(&self, node: &TikzNode) -> String {
        let text = shown_text(&node.text, self.author()).unwrap_or_else(|_| node.name.clone());
        text.replace(",\n", ",").replace('\n', " ")
    }

    fn label_of(&self, line: &TikzLine) -> Result<String, FileMessage> {
        let mut texts = Vec::new();
        for label in &line.labels {
            let text = shown_text(label, self.author()).map_err(|command| {
                let message =
                    format!("a label uses {}, whose meaning is not known", echo(&command));
                let help = "write the symbol itself, or define it in this file with `\\newcommand`";
                FileMessage::new(Code::UnsupportedTikz, message, help).at(line.line)
            })?;
            texts.extend((!text.is_empty()).then_some(text));
        }
        Ok(texts.join("\n"))
    }

    fn read(&mut self, picture_line: usize, options: &ReadOptions) -> Result<(), FileMessage> {
        let picture = self.picture;
        let labels: Vec<_> =
            picture.lines.iter().map(|line| self.label_of(line)).collect::<Result<_, _>>()?;
        self.find_states(&labels)?;
        if self.states.is_empty() {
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
        if self.starts.is_empty() {
            let nodes = picture.nodes.iter().zip(&self.state_of);
            let called_start = nodes.filter(|(node, _)| node.appearance.is_called_start);
            self.starts.extend(called_start.filter_map(|(_, state)| *state));
        }
        if self.starts.is_empty() {
            let help = "mark the start state: `\\node[state, initial]`";
            self.starts.push(options.start_or(self.states.len(), no_start(help).at(picture_line))?);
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
            let (look, text) = (&node.appearance, self.text_of(node));
            if is_ellipsis(&text) {
                return Err(unsupported_tikz(
                    "the picture has dots for states left out",
                    node.line,
                ));
            }
            let is_outlined = look.is_drawn == Some(true) && !look.is_transparent;
            let is_state = look.is_initial
                || look.is_accepting
                || is_outlined && (look.has_state_style || look.is_double)
                || is_outlined && look.is_round && (!text.is_empty() || entered.contains(&index))
                || look.has_state_style && !is_start_caption(&text)
                || on_labelled_line.contains(&index)
                    && (is_outlined || look.is_round || !text.is_empty());
            if is_state && !look.is_coordinate {
                self.add_state(index, text)?;
            } else {
                self.state_of.push(None);
            }
        }
        Ok(())
    }

    fn add_state(&mut self, index: usize, text: String) -> Result<(), FileMessage> {
        let node = &self.picture.nodes[index];
        let look = &node.appearance;
        let name = if text.is_empty() { node.name.clone() } else { text };
        if self.picture.named.get(&node.name).is_some_and(|&latest| latest != index) {
            let message = format!("two nodes are named {}", echo(&node.name));
            let help = "give each node a name of its own in its parentheses";
            return Err(FileMessage::new(Code::UnsupportedTikz, message, help).at(node.line));
        }
        let beneath = look.placement.exactly_at().and_then(|place| self.picture.named.get(place));
        if beneath.is_some_and(|&other| other < index && self.state_of[other].is_some()) {
            return Err(unsupported_tikz("one state is drawn on top of another", node.line));
        }
        if let Some(style) = &look.unknown_style {
            let message = format!("the style {} of state {} was ignored", echo(style), echo(&name));
            let help = "the file does not define it; if it marks a start or an accepting state, \
                        add `initial` or `accepting`";
            self.warnings.push(FileMessage::new(Code::UnknownStyle, message, help).at(node.line));
        }
        let state = StateId::new(self.states.len());
        self.state_of.push(Some(state));
        self.starts.extend(look.is_initial.then_some(state));
        let in_pixels = |(x, y)| {
            position(Some(x * PIXELS_PER_CENTIMETRE), Some(0.0 - y * PIXELS_PER_CENTIMETRE))
        };
        self.states.push(State {
            accepting: look.is_accepting || look.is_double,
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
        let state = |node: Option<usize>| self.state_of[node?];
        match (state(tail), state(head)) {
            (Some(_), Some(_)) if !line.is_visible && !label.is_empty() => {
                let message = format!("the label {} is on a line that is not drawn", echo(&label));
                let help = "it was ignored; an edge needs `\\draw`, or `edge` in a `\\path`";
                self.warnings
                    .push(FileMessage::new(Code::IgnoredElement, message, help).at(line.line));
            }
            _ if !line.is_visible => {}
            (Some(from), Some(to)) => {
                let site = EdgeSite { from, to, line: Some(line.line) };
                if !is_directed {
                    let message = "an edge has no arrowhead, and was read as it is written";
                    let help = "give it the option `->`";
                    self.warnings.push(
                        FileMessage::new(Code::GuessedDirection, message, help).at(line.line),
                    );
                }
                if heads.forward && heads.backward && from != to {
                    self.edges.push((EdgeSite { from: to, to: from, ..site }, label.clone()));
                }
                self.edges.push((site, label));
            }
            (None, None) if line.is_decorated || !(heads.forward || heads.backward) => {}
            (None, None) if tail.is_some() && head.is_some() => {}
            // A line that joins a remark to a state.
            (_, _) if label.is_empty() && (self.is_caption(tail) || self.is_caption(head)) => {}
            (None, Some(start)) if is_start_caption(&label) && is_directed => {
                self.starts.push(start)
            }
            (Some(end), None) if label.is_empty() && heads.forward != heads.backward => {
                self.states[end].accepting = true;
            }
            _ => return Err(unsupported_tikz("a line does not join two states", line.line)),
        }
        Ok(())
    }

    fn is_caption(&self, node: Option<usize>) -> bool {
        node.is_some_and(|node| {
            self.state_of[node].is_none()
                && !is_start_caption(&self.text_of(&self.picture.nodes[node]))
        })
    }

    /// An edge with no label reads ε, unless its label may be a node that merely lies beside it.
    fn refuse_loose_labels(&self) -> Result<(), FileMessage> {
        let Some((site, _)) = self.edges.iter().find(|(_, label)| label.is_empty()) else {
            return Ok(());
        };
        if (0..self.picture.nodes.len()).any(|node| self.is_caption(Some(node))) {
            let message = "an edge has no label of its own, and there is loose text in the picture";
            return Err(unsupported_tikz(message, site.line.unwrap_or(1)));
        }
        Ok(())
    }

    fn finish(mut self, budget: &Budget) -> Result<StateDiagram, FormatError> {
        let kind = match &self.header {
            Some(header) => {
                for (site, label) in &mut self.edges {
                    if label.lines().any(|line| {
                        line.ends_with('…') && line.len() > '…'.len_utf8() || line == "…"
                    }) {
                        let line = site.line.unwrap_or(1);
                        return Err(unsupported_tikz("a label was cut short to fit", line).into());
                    }
                    *label = header.respell(label);
                }
                self.states
                    .iter_mut()
                    .for_each(|state| state.name = header.with_characters(&state.name));
                header.kind
            }
            None => {
                respell_typed(&mut self.edges, self.warnings)?;
                self.kind_of_typed()?
            }
        };
        if kind == DiagramKind::Moore {
            for state in &mut self.states {
                take_output(state, self.header.as_ref());
            }
        }
        keep_usable_positions(&mut self.states);
        let mut builder = DiagramBuilder::new(kind, self.states, self.warnings, budget)?;
        builder.graph.starts = self.starts;
        labels::add_edges(&mut builder, &self.edges, self.header.map(|header| header.alphabet))?;
        builder.finish()
    }

    fn kind_of_typed(&mut self) -> Result<DiagramKind, FileMessage> {
        let has_output = |text: &str| matches!(split_outside(text, "/")[..], [a, b] if !a.is_empty() && !b.is_empty());
        if self.states.iter().all(|state| !state.accepting && has_output(&state.name)) {
            return Ok(DiagramKind::Moore);
        }
        let kind = labels::kind_of(&self.states, &self.edges);
        if kind == DiagramKind::Mealy {
            return Ok(kind);
        }
        let rewrites = |label: &str| label.lines().flat_map(|line| line.split(',')).any(has_output);
        if let Some((site, label)) = self.edges.iter().find(|(_, label)| rewrites(label)) {
            let what =
                format!("a pushdown automaton or a transducer, with labels like {}", echo(label));
            return Err(unsupported(&what).at(site.line));
        }
        if !self.states.iter().any(|state| state.accepting) {
            let message = "no state is drawn as accepting, so the language is empty";
            let help = "mark accepting states with `accepting`; colours are not read";
            self.warnings.once(Code::NoAcceptingState, message, help, None);
        }
        Ok(kind)
    }
}

/// Whether `text` is empty, or what people write beside a start arrow.
fn is_start_caption(text: &str) -> bool {
    ["", "start", "init", "initial", "begin"].contains(&text.to_lowercase().as_str())
}

fn is_ellipsis(text: &str) -> bool {
    text.contains('…') && text.chars().all(|c| c == '…' || c == ' ')
        || text.replace(' ', "") == "..."
}

/// Splits a Moore state's `name / output`.
fn take_output(state: &mut State, header: Option<&PictureHeader>) {
    let text = state.name.clone();
    let Some((name, output)) = text.rsplit_once(" / ").or_else(|| text.split_once('/')) else {
        return;
    };
    state.name = name.trim().to_owned();
    let output = output.trim();
    state.output =
        label_items::state_output(&header.map_or(output.to_owned(), |h| h.respell(output)));
}

/// Two states on one spot mean that some placement was not understood.
fn keep_usable_positions(states: &mut [State]) {
    let spots = states.iter().filter_map(|state| state.position);
    let spots: FxHashSet<_> = spots.map(|(x, y)| (x as i64, y as i64)).collect();
    if spots.len() < states.len() {
        states.iter_mut().for_each(|state| state.position = None);
    }
    move_into_view(states);
}
