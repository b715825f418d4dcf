//! Reads the automaton or machine in a LaTeX file.

use super::automaton::{DrawnAutomaton, find_automaton};
use super::commands::read_picture;
use super::document::chosen_picture;
use super::respelling::{PictureHeader, respell_typed};
use super::text::Author;
use super::tokens::TexToken;
use super::{designer, unsupported_tikz};
use crate::automata::{DiagramKind, Limit, State, StateDiagram, StateId, flood};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::drawing::builder::{DiagramBuilder, move_into_view};
use crate::formats::drawing::{label_items, labels};
use crate::formats::input::quoting::split_outside;
use crate::formats::messages::{FileMessage, FormatError, echo, unsupported};
use rustc_hash::FxHashSet;

/// More than `fa` ever draws. Unclosed quotes make the work on one text quadratic.
const MAX_TEXT_BYTES: usize = 20_000;

/// Each byte becomes a token of many times its size. A thesis is a tenth of this.
const MAX_TEX_BYTES: usize = 16 << 20;

pub fn read(text: &str, context: &ReadContext) -> Result<StateDiagram, FormatError> {
    let budget = context.budget;
    if text.len() > MAX_TEX_BYTES {
        return Err(Limit::Size("bytes in a LaTeX file", MAX_TEX_BYTES).into());
    }
    // The document's tokens, the picture's, and those of its nodes.
    let bytes = 3 * size_of::<TexToken>() * text.len();
    budget.check_size(0, bytes)?;
    let _tokens = budget.hold(bytes);
    let source = chosen_picture(text, context.options.picture.as_deref(), budget)?;
    let line = source.line;
    let picture = read_picture(source, budget)?;
    let header = picture.header.and_then(PictureHeader::parse);
    let author = if header.is_some() { Author::Fa } else { Author::Person };
    let mut drawn = match picture.plain_shapes.as_ref().filter(|_| !picture.circles.is_empty()) {
        Some(shapes) => designer::find_automaton(shapes, line, context)?,
        None => find_automaton(&picture, author, line, context)?,
    };
    let names = drawn.states.iter().map(|state| &state.name);
    for text in names.chain(drawn.edges.iter().map(|(_, label)| label)) {
        if text.len() > MAX_TEXT_BYTES {
            return Err(Limit::Size("bytes in a TikZ label", MAX_TEXT_BYTES).into());
        }
        budget.tick(16 * text.len())?;
    }

    let kind = match &header {
        Some(header) => {
            respell_written(&mut drawn, header)?;
            header.kind
        }
        None => {
            respell_typed(&mut drawn.edges, context)?;
            warn_of_separate_automata(&drawn, context);
            kind_of_typed(&drawn, context)?
        }
    };
    if kind == DiagramKind::Moore {
        for state in &mut drawn.states {
            take_output(state, header.as_ref());
        }
    }
    keep_usable_positions(&mut drawn.states);
    let mut builder = DiagramBuilder::new(kind, drawn.states, context)?;
    builder.diagram.starts = drawn.starts;
    labels::add_edges(&mut builder, &drawn.edges, header.map(|header| header.alphabet))?;
    builder.finish()
}

fn respell_written(drawn: &mut DrawnAutomaton, header: &PictureHeader) -> Result<(), FileMessage> {
    // As a symbol, `…` would be in quotes.
    let is_cut = |text: &str| text.lines().any(|line| line.ends_with('…'));
    for (site, label) in &mut drawn.edges {
        if is_cut(label) {
            return Err(unsupported_tikz("a label was cut short to fit", site.line.unwrap_or(1)));
        }
        *label = header.respell(label);
    }
    for state in &mut drawn.states {
        if header.kind == DiagramKind::Moore && is_cut(&state.name) {
            return Err(unsupported_tikz("a state's output was cut short to fit", 1).at(None));
        }
        state.name = header.with_characters(&state.name);
    }
    Ok(())
}

fn kind_of_typed(
    drawn: &DrawnAutomaton,
    context: &ReadContext,
) -> Result<DiagramKind, FileMessage> {
    if drawn.states.iter().all(|state| !state.accepting && has_output(&state.name)) {
        return Ok(DiagramKind::Moore);
    }
    let kind = labels::kind_of(&drawn.states, &drawn.edges);
    // Some books let a Mealy machine accept in every state.
    let translates = |(_, label): &(_, String)| label.split([',', '\n']).all(has_output);
    let accepts_all = drawn.states.iter().all(|state| state.accepting);
    if kind == DiagramKind::Mealy
        || accepts_all && !drawn.edges.is_empty() && drawn.edges.iter().all(translates)
    {
        return Ok(DiagramKind::Mealy);
    }
    let rewrites = |label: &str| label.lines().flat_map(|line| line.split(',')).any(has_output);
    if let Some((site, label)) = drawn.edges.iter().find(|(_, label)| rewrites(label)) {
        let what =
            format!("a pushdown automaton or a transducer, with labels like {}", echo(label));
        return Err(unsupported(&what).at(site.line));
    }
    if !drawn.states.iter().any(|state| state.accepting) {
        let message = "no state is drawn as accepting, so the language is empty";
        let help = "mark accepting states with `accepting`; colours are not read";
        context.warn_once(Code::NoAcceptingState, message, help, None);
    }
    Ok(kind)
}

fn has_output(text: &str) -> bool {
    matches!(split_outside(text, "/")[..], [left, right] if !left.is_empty() && !right.is_empty())
}

/// Two automata side by side read as one that accepts what either does.
fn warn_of_separate_automata(drawn: &DrawnAutomaton, context: &ReadContext) {
    let mut neighbours = vec![Vec::new(); drawn.states.len()];
    for (site, _) in &drawn.edges {
        neighbours[site.from].push(site.to);
        neighbours[site.to].push(site.from);
    }
    let spread = |state: StateId, pending: &mut Vec<_>| pending.extend(&neighbours[state]);
    let is_joined = flood(drawn.states.len(), vec![drawn.starts[0]], spread);
    if drawn.starts.iter().any(|&start| !is_joined[start]) {
        let message =
            "the picture has separate parts that each have a start, and was read as their union";
        let help = "if they are different automata, give each a `tikzpicture` of its own";
        context.warn_once(Code::SeveralStarts, message, help, None);
    }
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
