//! Values as `print` shows them.

use super::document::{Block, Document};
use super::explainer::{Explainer, Subexpr};
use super::runs::shown_word;
use super::tables::{TableStyle, transitions};
use crate::automata::{Budget, Limit, Regex, StateDiagram, Word, counting};
use crate::diagnostic::{brief, counted};
use crate::eval::{EvalError, Evaluator};
use crate::ir::{Action, Builtin, NodeId, Op, Shape, Type};
use crate::spelling::block::fa_block;
use crate::spelling::grammar::grammar_block;
use crate::spelling::{self, RESERVED_WORDS, is_bare};
use std::sync::Arc;

const MAX_PRINTED_STATES: usize = 1_000;

/// A picture of more states tells a reader less than its table does.
const MAX_PICTURED_STATES: usize = 30;
const MAX_PICTURED_EDGES: usize = 100;

const SUMMARY_WORDS: usize = 8;
const SUMMARY_STEPS: u64 = 20_000_000;
const MAX_PRINTED_REGEX: usize = 10_000_000;

pub fn picture(diagram: &Arc<StateDiagram>) -> Option<Block> {
    let is_small =
        diagram.states.len() <= MAX_PICTURED_STATES && diagram.edges.len() <= MAX_PICTURED_EDGES;
    is_small.then(|| Block::Picture(diagram.clone()))
}

/// The edges of a graph that is too wide for a table, as the first `most` lines of a block.
fn edge_list(name: &str, diagram: &StateDiagram, most: usize) -> Block {
    first_lines(&fa_block(name, diagram), most)
}

fn first_lines(text: &str, most: usize) -> Block {
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    if lines.len() > most + 2 {
        let note = format!("  # {} left out", counted(lines.len() - most - 1, "more line"));
        lines.splice(most..lines.len() - 1, [note]);
    }
    Block::Verbatim(lines.join("\n"))
}

/// The first `shown` of `total` states as a table for people, and a picture.
pub fn tabulated(
    diagram: &Arc<StateDiagram>,
    shown: usize,
    total: usize,
    budget: &Budget,
) -> Result<Document, Limit> {
    let table = transitions(diagram, shown, total, TableStyle::Textbook, budget)?;
    Ok([table.map_or_else(|| edge_list("Result", diagram, shown), Block::Table)]
        .into_iter()
        .chain(picture(diagram))
        .collect())
}

/// `diagram` holds the rows of the first states of an automaton that has `total`.
fn automaton(
    keyword: &str,
    name: &str,
    diagram: &Arc<StateDiagram>,
    total: usize,
    budget: &Budget,
) -> Result<Document, Limit> {
    let table = match transitions(diagram, MAX_PRINTED_STATES, total, TableStyle::Script, budget)? {
        Some(table) => Block::Automaton { opening: format!("{keyword} {name}"), table },
        None => edge_list(name, diagram, 4 * MAX_PRINTED_STATES),
    };
    Ok([table].into_iter().chain(picture(diagram)).collect())
}

fn first_few(words: &[Word]) -> String {
    let shown = words
        .iter()
        .take(SUMMARY_WORDS)
        .map(|word| if word.is_empty() { "\"\"".to_owned() } else { shown_word(word) });
    Vec::from_iter(shown).join(", ")
}

/// A value in one line. A word, a number and a truth value are as a script writes them.
pub fn summary(evaluator: &mut Evaluator, value: NodeId) -> Result<String, EvalError> {
    Ok(match evaluator.program.node(value).ty {
        Type::Language(_) => words_and_size(evaluator, value)?,
        Type::Machine(_) => counted(evaluator.machine(value)?.diagram.states.len(), "state"),
        Type::Word => spelling::word(&evaluator.word(value)?),
        Type::Number => evaluator.number(value)?.to_string(),
        Type::Proof(kind) => kind.described().to_owned(),
        Type::Truth | Type::Unknown => evaluator.truth(value)?.to_string(),
    })
}

/// The first words of a language, and how many it has if that is known.
fn words_and_size(evaluator: &mut Evaluator, language: NodeId) -> Result<String, EvalError> {
    let budget = evaluator.budget;
    if evaluator.is_described(language)? {
        let (words, _) =
            evaluator.description(language)?.first_words(SUMMARY_WORDS, SUMMARY_STEPS, budget)?;
        let comma = if words.is_empty() { "" } else { ", " };
        return Ok(format!("{{{}{comma}…}}  # no DFA was found for it", first_few(&words)));
    }
    let term = &evaluator.term(language)?;
    let Some(words) = budget
        .optional(SUMMARY_STEPS, || counting::first_words(term, SUMMARY_WORDS + 1, budget))?
    else {
        return Ok("a language too involved to list; ask about it with `in`, `shortest` or \
                   `count`"
            .to_owned());
    };
    let (rest, size) = if words.len() <= SUMMARY_WORDS {
        ("", if words.is_empty() { "no words".to_owned() } else { counted(words.len(), "word") })
    } else {
        let size = match budget.optional(SUMMARY_STEPS, || counting::size(term, budget))? {
            Some(Some(size)) => format!("{} words", brief(&size.to_string())),
            Some(None) => "infinitely many words".to_owned(),
            None => "and more".to_owned(),
        };
        (", …", size)
    };
    Ok(format!("{{{}{rest}}}  # {size}", first_few(&words)))
}

impl Explainer<'_> {
    pub fn printed(&mut self) -> Result<Document, EvalError> {
        let Action::PrintAll { label, earlier } = &self.step.action else {
            return self.value(self.whole());
        };
        let mut document = Vec::new();
        let mut line = Vec::from_iter(label.as_deref().map(spelling::printable));
        for mention in earlier.iter().map(|&(id, span)| Subexpr { id, span }).chain([self.whole()])
        {
            let mut blocks = self.value(mention)?;
            match &blocks[..] {
                [Block::Verbatim(text)] if !text.contains('\n') => line.push(text.clone()),
                // A table cannot stand in a line.
                _ => {
                    if !line.is_empty() {
                        document.push(Block::Verbatim(std::mem::take(&mut line).join(" ")));
                    }
                    document.append(&mut blocks);
                }
            }
        }
        document.extend((!line.is_empty()).then(|| Block::Verbatim(line.join(" "))));
        Ok(document)
    }

    /// Between slashes, in the notation in force.
    pub(super) fn literal(&self, regex: &Regex) -> Result<String, Limit> {
        if regex.size() > MAX_PRINTED_REGEX as u64 {
            return Err(Limit::Size("symbols in a printed regex", MAX_PRINTED_REGEX));
        }
        Ok(format!("/{}/", self.step.setting.style().spell(regex)))
    }

    pub(super) fn value(&mut self, mention: Subexpr) -> Result<Document, EvalError> {
        let node = self.program().node(mention.id);
        let budget = self.evaluator.budget;
        let text = self.sources.text(mention.span);
        let is_name = is_bare(text)
            && text.starts_with(spelling::is_name_start)
            && !RESERVED_WORDS.contains(&text);
        let name = if is_name { text } else { "Result" };
        let line = match (node.ty, &self.program().node(self.program().unwidened(mention.id)).op) {
            (ty, _) if ty.is_automaton() => {
                let named = self.evaluator.automaton(mention.id)?;
                let keyword = match named.is_deterministic() {
                    true if named.is_complete() => "dfa",
                    true => "partial dfa",
                    false => "nfa",
                };
                return Ok(automaton(
                    keyword,
                    name,
                    &named.excerpt(MAX_PRINTED_STATES, budget)?,
                    named.state_count(),
                    budget,
                )?);
            }
            (Type::Language(Shape::Grammar), _) => {
                let block = grammar_block(name, &*self.evaluator.grammar(mention.id)?);
                return Ok(vec![first_lines(&block, MAX_PRINTED_STATES)]);
            }
            (Type::Machine(_), _) => {
                let diagram = self.evaluator.machine(mention.id)?.diagram.clone();
                return Ok(tabulated(&diagram, MAX_PRINTED_STATES, diagram.states.len(), budget)?);
            }
            (_, Op::Call(Builtin::Regex | Builtin::Simplify)) => {
                let regex = self.evaluator.regex(mention.id)?;
                self.literal(&regex)?
            }
            // These are asked for in order to be read, so none is left out.
            (_, Op::Call(Builtin::Words | Builtin::Tests)) => {
                // The value is a union of words that are already in order.
                let regex = self.evaluator.regex(mention.id)?;
                let listed = std::iter::once(&regex).chain(regex.parts());
                let words = listed.filter_map(|part| match part.kind() {
                    crate::automata::RegexKind::Word(word) => Some(spelling::word(word)),
                    _ => None,
                });
                format!("{{{}}}", words.collect::<Vec<_>>().join(", "))
            }
            (Type::Proof(kind), _) => {
                format!("{}; check it with `proves({name}, L)`", kind.described())
            }
            _ => summary(&mut self.evaluator, mention.id)?,
        };
        Ok(vec![Block::Verbatim(line)])
    }
}
