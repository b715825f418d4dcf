//! Export: a value as the text of a file.

use crate::automata::{Limit, StateDiagram};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{ErrorCause, EvalError, Evaluator};
use crate::formats::Format::*;
use crate::formats::{self, Format};
use crate::ir::{NodeId, Setting, Shape, Type};
use crate::render::picture;
use crate::render::program::{Target, Unsupported, program};
use crate::spelling::block::identifier;
use crate::spelling::grammar::grammar_block;
use crate::spelling::{self, RegexStyle};
use std::sync::Arc;

/// A language with no states of its own is saved as its minimal DFA if that takes no more steps.
const MINIMIZING_STEPS: u64 = 200_000_000;
const MAX_SAVED_REGEX: usize = 10_000_000;

fn refusal(code: Code, message: String, help: String) -> EvalError {
    let error = Box::new(Diagnostic::error(code, message).help(help));
    EvalError { node: None, cause: ErrorCause::Error(error, "cannot be written in this format") }
}

impl From<formats::FormatError> for EvalError {
    fn from(error: formats::FormatError) -> EvalError {
        match error {
            formats::FormatError::Refused(refused) => {
                refusal(refused.code, refused.message, refused.help)
            }
            formats::FormatError::Limit(limit) => limit.into(),
        }
    }
}

/// The states and edges that stand for a language or machine in a file of this format.
pub(super) fn diagram_for(
    evaluator: &mut Evaluator,
    value: NodeId,
    format: Format,
) -> Result<Arc<StateDiagram>, EvalError> {
    let ty = evaluator.program.node(value).ty;
    let budget = evaluator.budget;
    let is_program = matches!(format, C | Rs | Py);
    let automaton = match ty.shape() {
        None => return Ok(evaluator.machine(value)?.diagram.clone()),
        Some(Shape::Dfa) => evaluator.automaton(value)?,
        _ if is_program => evaluator.minimal_dfa(value)?.trimmed(budget)?,
        Some(Shape::Opaque) => {
            evaluator.term(value)?;
            let minimal = budget.attempt(MINIMIZING_STEPS, || {
                evaluator.minimal_dfa(value).map_err(|error| error.limit().unwrap_or(Limit::Steps))
            })?;
            match minimal {
                // Tables list each symbol, so a dead state would be most of the file.
                Some(minimal) if matches!(format, Att | Mata) => minimal.trimmed(budget)?,
                Some(minimal) => minimal,
                None => evaluator.automaton(value)?,
            }
        }
        _ => evaluator.automaton(value)?,
    };
    Ok(automaton.to_diagram(budget)?)
}

/// A regex as `.fa`, or as `.jff` if that can hold it.
fn as_regex(
    evaluator: &mut Evaluator,
    value: NodeId,
    format: Format,
    name: &str,
    setting: &Setting,
) -> Result<Option<String>, EvalError> {
    let node = evaluator.program.node(value);
    let regex = evaluator.regex(value)?;
    if regex.size() > MAX_SAVED_REGEX as u64 {
        return Err(Limit::Size("symbols in a saved regex", MAX_SAVED_REGEX).into());
    } else if format == Jff {
        // JFLAP's regexes lack escapes, but its automata can hold those symbols.
        return match formats::write_jflap_regex(&regex, evaluator.budget) {
            Err(formats::FormatError::Refused(_)) => Ok(None),
            written => Ok(Some(written?)),
        };
    }
    let style = RegexStyle { alphabet: Some(&node.alphabet.symbols), ..setting.style() };
    let alphabet = spelling::alphabet(&node.alphabet.symbols);
    let (notation, name, text) = (style.notation.name(), identifier(name), style.spell(&regex));
    Ok(Some(format!("notation {notation}\nalphabet {alphabet}\n\nlet {name} = /{text}/\n")))
}

/// A block keeps its own name; anything else is called `name`.
pub fn export(
    evaluator: &mut Evaluator,
    value: NodeId,
    format: Format,
    name: &str,
    setting: &Setting,
) -> Result<String, EvalError> {
    let block = evaluator.program.as_constant(value).filter(|given| !given.is_file);
    let name = block.map_or(name, |given| &given.name);
    let budget = evaluator.budget;
    let node = evaluator.program.node(value);
    if matches!(format, Fa | Jff) {
        if node.ty.is_regex()
            && let Some(text) = as_regex(evaluator, value, format, name, setting)?
        {
            return Ok(text);
        } else if node.ty == Type::Language(Shape::Grammar) {
            let grammar = evaluator.grammar(value)?;
            if format == Jff {
                return Ok(formats::write_jflap_grammar(&grammar, budget)?);
            }
            let block = grammar_block(&identifier(name), &grammar);
            let alphabet = spelling::alphabet(&node.alphabet.symbols);
            return Ok(format!("alphabet {alphabet}\n\n{block}\n"));
        }
    }
    let mut diagram = diagram_for(evaluator, value, format)?;
    let target = match format {
        Svg => return Ok(picture::svg(&diagram, budget)?),
        Tex => return Ok(picture::tikz_document(&diagram, budget)?),
        Mmd => return Ok(picture::mermaid(&diagram, budget)?),
        C => Target::C,
        Rs => Target::Rust,
        Py => Target::Python,
        Fa | Jff | Jflap | Dot | Att | Mata | Json | Csv | Tsv | Txt | Regex => {
            if format == Jff && diagram.states.iter().any(|state| state.position.is_none()) {
                let positions = picture::positions(&diagram, budget)?;
                for (state, at) in Arc::make_mut(&mut diagram).states.iter_mut().zip(positions) {
                    state.position = Some(at);
                }
            }
            return Ok(formats::write_diagram(format, name, &diagram, budget)?);
        }
    };
    let help = "a program reads characters: use `substitute` to spell each named symbol out";
    program(target, name, &diagram)
        .map_err(|Unsupported(message)| refusal(Code::CannotHold, message, help.to_owned()))
}

/// What to warn of when `text`, a result of [`export`], is handed over.
pub fn warning_about(text: &str, format: Format) -> Option<Diagnostic> {
    match format {
        Mmd => picture::mermaid_size_warning(text),
        Tex => crate::render::escape::missing_glyphs(text),
        Fa | Jff | Jflap | Dot | Att | Mata | Json | Csv | Tsv | Txt | Regex => None,
        Svg | C | Rs | Py => None,
    }
}
