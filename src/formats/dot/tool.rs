//! The drawings of foma and OpenFst, whose labels have a syntax of their own.

use super::graph::{DotEdge, DotGraph, DotNode};
use super::syntax::DotId;
use crate::diagnostic::Code;
use crate::formats::att::parse_symbol;
use crate::formats::context::ReadContext;
use crate::formats::messages::{FileMessage, echo};
use crate::spelling;

#[derive(Clone, Copy)]
pub enum DrawingTool {
    Foma,
    OpenFst,
}

impl DrawingTool {
    /// The tool that made a drawing, going by the graph's name and the tool's habits.
    pub fn of(name: Option<&DotId>, drawing: &DotGraph) -> Option<DrawingTool> {
        let is_terminated = |arrow: &DotEdge| {
            arrow.label.is_some_and(|id| id.text.ends_with(' ') || id.text.ends_with("\\n"))
        };
        let tool = match &*name?.text {
            "A" if drawing.arrows.iter().all(is_terminated) => DrawingTool::Foma,
            "FST" => DrawingTool::OpenFst,
            _ => return None,
        };
        let is_numbered = drawing.nodes.keys().all(|id| id.parse::<u32>().is_ok());
        (is_numbered && drawing.nodes.values().any(|node| tool.starts_in(node))).then_some(tool)
    }

    /// Neither draws a start arrow.
    pub fn starts_in(self, node: &DotNode) -> bool {
        match self {
            DrawingTool::Foma => node.id.text == "0" && node.attributes.is_filled,
            DrawingTool::OpenFst => node.attributes.is_bold,
        }
    }

    /// The label in `.fa`'s syntax.
    pub fn respell(
        self,
        label: &str,
        line: Option<usize>,
        context: &ReadContext,
    ) -> Result<String, FileMessage> {
        let choices = match self {
            DrawingTool::Foma => foma_choices(label),
            DrawingTool::OpenFst => openfst_choice(label, line, context).map(|only| vec![only]),
        };
        // The symbols came from AT&T text or go to it, and are spelt as they are there.
        let spell = |choice| {
            Ok(parse_symbol(choice)?.map_or("ε".to_owned(), |symbol| spelling::symbol(&symbol)))
        };
        let spelt: Result<Vec<_>, FileMessage> =
            choices.and_then(|all| all.into_iter().map(spell).collect());
        spelt.map(|choices| choices.join("\n")).map_err(|error| error.at(line))
    }
}

/// Each symbol, a space included, is followed by a space or a line end.
fn foma_choices(mut rest: &str) -> Result<Vec<&str>, FileMessage> {
    let mut choices = Vec::new();
    while let Some(first) = rest.chars().next() {
        let gap = rest[first.len_utf8()..].find([' ', '\n']);
        let (text, after) = rest.split_at(gap.map_or(rest.len(), |gap| first.len_utf8() + gap));
        choices.push(match text {
            "0" => "@0@",
            "\"0\"" | "\"?\"" => &text[1..2],
            "@" | "?" => {
                let message = format!("{} stands for any other symbol in foma", echo(text));
                let help = "name the symbols in place of `?`; for a real `@`, use `write att`";
                return Err(FileMessage::new(Code::UnsupportedSymbol, message, help));
            }
            _ if text.starts_with('<') && text.ends_with('>') && text.contains(':') => {
                return Err(transducer(text));
            }
            _ => text,
        });
        rest = after.get(1..).unwrap_or_default();
    }
    Ok(choices)
}

/// `input`, then perhaps `:output`, then perhaps `/weight`.
fn openfst_choice<'a>(
    label: &'a str,
    line: Option<usize>,
    context: &ReadContext,
) -> Result<&'a str, FileMessage> {
    let pair = match label.rsplit_once('/') {
        Some((pair, weight)) if !pair.is_empty() && weight.parse::<f64>().is_ok() => {
            context.warn_of_weights(line);
            pair
        }
        _ => label,
    };
    match pair.split_at_checked(pair.len() / 2) {
        Some((input, rest)) if !input.is_empty() && rest.strip_prefix(':') == Some(input) => {
            Ok(input)
        }
        _ if pair.len() > 1 && pair.contains(':') => Err(transducer(pair)),
        _ => Ok(pair),
    }
}

fn transducer(label: &str) -> FileMessage {
    let message = format!("the file holds a transducer: an edge is labelled {}", echo(label));
    let help = "keep one side of it, with foma's `upper-side net` or with `fstproject`";
    FileMessage::new(Code::UnsupportedKind, message, help)
}
