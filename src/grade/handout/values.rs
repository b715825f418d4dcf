//! Values written out afresh, so that they show nothing of how the key made them.

use crate::automata::{Budget, Limit, StateDiagram};
use crate::eval::{EvalError, Evaluator};
use crate::explain::document::{Block, Document};
use crate::explain::{summary, tabulated};
use crate::ir::{NodeId, Setting, Shape, Type};
use crate::spelling::block::fa_block;
use crate::spelling::grammar::grammar_block;
use std::sync::Arc;

const MAX_SHOWN_STATES: usize = 500;
const MAX_SHOWN_REGEX: usize = 20_000;

/// A definition that stands by itself.
pub struct Shown {
    pub name: String,
    /// As a script has it.
    pub text: String,
    pub setting: Setting,
    pub diagram: Option<Arc<StateDiagram>>,
}

impl Shown {
    pub fn of_text(name: &str, text: String, setting: &Setting) -> Shown {
        Shown { name: name.to_owned(), text, setting: setting.clone(), diagram: None }
    }

    pub fn of_expression(name: &str, expression: &str, setting: &Setting) -> Shown {
        Shown::of_text(name, format!("let {name} = {expression}"), setting)
    }

    /// `None` for a language of which only the words are promised.
    pub fn of_value(
        evaluator: &mut Evaluator,
        name: &str,
        value: NodeId,
        setting: &Setting,
    ) -> Result<Option<Shown>, EvalError> {
        let of_diagram = |diagram: Arc<StateDiagram>| match diagram.states.len() {
            ..=MAX_SHOWN_STATES => Ok(Some(Shown {
                diagram: Some(diagram.clone()),
                ..Shown::of_text(name, fa_block(name, &diagram), setting)
            })),
            _ => Err(Limit::Size("states in a handout", MAX_SHOWN_STATES).into()),
        };
        let expression = match evaluator.program.node(value).ty {
            Type::Language(Shape::Dfa | Shape::Nfa) => {
                return of_diagram(evaluator.automaton(value)?.to_diagram(evaluator.budget)?);
            }
            Type::Machine(_) => return of_diagram(evaluator.machine(value)?.diagram.clone()),
            Type::Language(Shape::Grammar) => {
                return Ok(Some(Shown::of_text(
                    name,
                    grammar_block(name, &*evaluator.grammar(value)?),
                    setting,
                )));
            }
            Type::Language(Shape::Regex | Shape::Rational) => {
                let regex = evaluator.regex(value)?;
                if regex.size() > MAX_SHOWN_REGEX as u64 {
                    return Err(
                        Limit::Size("symbols in a regex of a handout", MAX_SHOWN_REGEX).into()
                    );
                }
                format!("/{}/", setting.style().spell(&regex))
            }
            Type::Word | Type::Number | Type::Truth => summary(evaluator, value)?,
            Type::Language(Shape::Opaque) | Type::Proof(_) | Type::Unknown => return Ok(None),
        };
        Ok(Some(Shown::of_expression(name, &expression, setting)))
    }

    /// For print: a table and a picture, or else its text.
    pub fn blocks(&self, budget: &Budget) -> Result<Document, Limit> {
        match &self.diagram {
            Some(diagram) => tabulated(diagram, MAX_SHOWN_STATES, diagram.states.len(), budget),
            None => Ok(vec![Block::Verbatim(
                self.text.strip_prefix("let ").unwrap_or(&self.text).to_owned(),
            )]),
        }
    }
}
