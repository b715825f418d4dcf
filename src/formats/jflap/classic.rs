//! The `.jff` layout of JFLAP 4 to 7.

use super::context::{JflapContext, JflapIds, malformed, missing_start, unsupported_type};
use super::label::{self, LabelDialect};
use super::xml::{child, children, position_in, text_of};
use super::{grammar, regex};
use crate::automata::{DiagramKind, Edge, Emit, State, StateDiagram, Symbol, Word, word_of};
use crate::diagnostic::Code;
use crate::formats::FileContent;
use crate::formats::drawing::builder::{DiagramBuilder, EdgeSite};
use crate::formats::messages::{FormatError, echo};
use roxmltree::Node;

pub fn read(root: Node, context: &JflapContext) -> Result<FileContent, FormatError> {
    let kind = match text_of(root, "type").map(str::trim) {
        Some("fa") => DiagramKind::Acceptor,
        Some("mealy") => DiagramKind::Mealy,
        Some("moore") => DiagramKind::Moore,
        Some("re") => {
            let line = context.line(child(root, "expression").unwrap_or(root));
            let text = text_of(root, "expression").unwrap_or_default();
            return regex::read(text, word_of, line, context);
        }
        Some("grammar") => return grammar::read(root, context).map(FileContent::Grammar),
        Some(other) => return Err(unsupported_type(other).into()),
        None => return Err(malformed("the file has no `<type>`").into()),
    };
    // JFLAP 4 has no `<automaton>`.
    let parent = child(root, "automaton").unwrap_or(root);
    let is_part = |node: &Node| node.has_tag_name("state") || node.has_tag_name("transition");
    for stray in root.descendants().filter(is_part).filter(|node| node.parent() != Some(parent)) {
        let [tag, place] = [stray, parent].map(|node| node.tag_name().name());
        let message = format!("a `<{tag}>` was ignored, since it is in the wrong place");
        let help = format!("move it directly inside the first `<{place}>`");
        context.file.warn(Code::IgnoredElement, &message, &help, context.line(stray));
    }
    read_diagram(kind, parent, context).map(FileContent::StateDiagram)
}

fn read_diagram(
    kind: DiagramKind,
    parent: Node,
    context: &JflapContext,
) -> Result<StateDiagram, FormatError> {
    let mut ids = JflapIds::default();
    let mut states = Vec::new();
    let mut initials = Vec::new();
    for node in children(parent, "state") {
        let line = context.line(node);
        let id = node.attribute("id").ok_or_else(|| malformed("a state has no id").at(line))?;
        let state = ids.add(id, line)?;
        if child(node, "initial").is_some() {
            initials.push((JflapIds::key(id).unwrap_or(-1), state, line));
        }
        let name = node.attribute("name").filter(|name| !name.is_empty());
        states.push(State {
            name: name.map_or_else(|| format!("q{}", id.trim()), str::to_owned),
            accepting: child(node, "final").is_some(),
            output: if kind == DiagramKind::Moore { word_in(node, "output") } else { Word::new() },
            position: position_in(node),
        });
    }
    let mut builder = DiagramBuilder::new(kind, states, context.file)?;
    let start = match initials.iter().max() {
        Some(&(_, start, _)) => start,
        None => context.file.start_or(builder.diagram.states.len(), missing_start())?,
    };
    builder.diagram.starts.push(start);
    if initials.len() > 1 {
        let line = initials.iter().max().map(|&(.., line)| line);
        let name = echo(builder.diagram.name(start));
        let message = format!("{} states are marked initial; only {name} counts", initials.len());
        let help = "JFLAP keeps the one with the highest id; use λ edges to start in several";
        builder.context.warn(Code::SeveralStarts, &message, help, line);
    }

    for node in children(parent, "transition") {
        let line = context.line(node);
        let from = ids.find(text_of(node, "from"), line)?;
        let to = ids.find(text_of(node, "to"), line)?;
        let site = EdgeSite { from, to, line: Some(line) };
        let written = word_in(node, "transout");
        let mut output = Vec::new();
        label::check_output(&written, site, &mut builder);
        match kind {
            DiagramKind::Acceptor => {}
            DiagramKind::Mealy => output.extend(written.into_iter().map(Emit::Symbol)),
            DiagramKind::Moore => overwrite_output(&mut builder, site, written),
        }
        if children(node, "read").nth(1).is_some() {
            return Err(malformed("a transition has more than one `<read>`").at(line).into());
        }
        let text = text_of(node, "read").unwrap_or_default();
        for label in label::read(text, &LabelDialect::Classic, site, &mut builder)? {
            builder.add_edge(Edge { from, to, label, output: output.clone() }, site.line)?;
        }
    }
    builder.finish()
}

fn word_in(node: Node, tag: &str) -> Word {
    word_of(text_of(node, tag).unwrap_or_default())
}

/// JFLAP keeps a Moore output on the edges into its state too, and on loading those win.
fn overwrite_output(builder: &mut DiagramBuilder, site: EdgeSite, output: Word) {
    let target = &mut builder.diagram.states[site.to];
    if target.output != output {
        let text = echo(&output.iter().map(Symbol::to_string).collect::<String>());
        target.output = output;
        let predicate = format!("changes its target's output to {text}, as it does in JFLAP");
        let help = "give the edge a `<transout>` that equals the state's `<output>`";
        builder.warn(site, Code::MooreOutputDiffers, &predicate, help);
    }
}
