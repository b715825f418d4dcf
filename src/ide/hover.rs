//! Hover: what the thing under the pointer is.

use super::analysis::{Analysis, touches};
use crate::automata::StateId;
use crate::diagnostic::{brief, counted, cut};
use crate::eval::{EvalError, Evaluator};
use crate::explain::summary;
use crate::ir::{Builtin, NodeId, Type};
use crate::lower::{Reference, ReferenceKind};
use crate::source::Span;
use crate::spelling::{self, printable};
use crate::syntax::lex;
use crate::syntax::token::Token;

/// A longer line of a hover is cut.
const MAX_CHARS: usize = 200;

/// All of it is plain text.
#[derive(Clone, Debug)]
pub struct Hover {
    pub span: Span,
    /// Such as `Even: a DFA`.
    pub title: String,
    pub facts: Vec<String>,
}

fn size_and_words(evaluator: &mut Evaluator, value: NodeId) -> Result<Vec<String>, EvalError> {
    let ty = evaluator.program.node(value).ty;
    let mut facts = Vec::new();
    if ty.is_automaton() {
        facts.push(counted(evaluator.automaton(value)?.state_count(), "state"));
    }
    facts.push(summary(evaluator, value)?);
    Ok(facts)
}

impl Analysis {
    pub fn hover(&mut self, offset: usize) -> Option<Hover> {
        let Some(reference) = self.reference_at(offset) else {
            return self.hover_on_builtin(offset).or_else(|| self.hover_on_expression(offset));
        };
        let span = reference.site;
        match reference.kind {
            ReferenceKind::State => self.hover_on_state(reference),
            ReferenceKind::Parameter => {
                let title = format!("{}: a variable", printable(self.sources().text(span)));
                Some(Hover { span, title, facts: Vec::new() })
            }
            ReferenceKind::Name => {
                let definition = self.definition_of(reference)?;
                match definition.value() {
                    Some(value) => self.hover_on_value(value, span),
                    None => {
                        let title = format!("{}: a function", definition.usage());
                        let text = printable(self.sources().text(definition.statement));
                        Some(Hover { span, title, facts: vec![cut(&text, MAX_CHARS)] })
                    }
                }
            }
        }
    }

    fn hover_on_state(&self, reference: Reference) -> Option<Hover> {
        let mut blocks = self.script.blocks.iter();
        let block = blocks.find(|block| block.layout.span.contains(reference.site))?;
        let index = block.layout.states.iter().position(|&span| span == reference.definition)?;
        let state = &block.diagram.states[index];
        let kind = match (block.diagram.starts.contains(&StateId::new(index)), state.accepting) {
            (true, true) => "an accepting start state",
            (true, false) => "a start state",
            (false, true) => "an accepting state",
            (false, false) => "a state",
        };
        let title = format!("{}: {kind}", brief(&printable(&state.name)));
        Some(Hover { span: reference.site, title, facts: Vec::new() })
    }

    fn hover_on_builtin(&self, offset: usize) -> Option<Hover> {
        let names = lex(self.text()).into_iter().filter(|lexeme| lexeme.token == Token::Name);
        let mut spans = names.map(|lexeme| Span::new(self.source, lexeme.start, lexeme.end));
        let span = spans.find(|&span| touches(span, offset))?;
        let is_call = self.text()[span.end as usize..].trim_start().starts_with('(');
        let signature = Builtin::named(self.sources().text(span)).filter(|_| is_call)?.signature();
        Some(Hover {
            span,
            title: signature.usage.to_owned(),
            facts: vec![signature.help.to_owned()],
        })
    }

    fn hover_on_expression(&mut self, offset: usize) -> Option<Hover> {
        let sites = self.script.steps.iter().flat_map(|step| &step.sites).copied();
        let values = self.session.all_definitions().filter_map(|definition| definition.value());
        let defined = values.map(|value| (value, self.session.program().span(value)));
        let is_here = |&(value, span): &(NodeId, Span)| {
            let is_block =
                self.session.program().as_constant(value).is_some_and(|constant| !constant.is_file);
            span.source == self.source && touches(span, offset) && !is_block
        };
        let here = sites.chain(defined).filter(is_here);
        let (value, span) = here.min_by_key(|(_, span)| span.range().len())?;
        self.hover_on_value(value, span)
    }

    fn hover_on_value(&mut self, value: NodeId, span: Span) -> Option<Hover> {
        let node = self.session.program().node(value);
        if node.ty == Type::Unknown {
            return None;
        }
        let text = brief(&printable(self.sources().text(span)));
        let title = format!("{text}: {}", node.ty.described());
        let mut facts = Vec::new();
        if matches!(node.ty, Type::Language(_) | Type::Machine(_)) {
            let heading = if node.ty.shape().is_some() { "alphabet" } else { "inputs and outputs" };
            facts.push(format!("{heading} {}", spelling::alphabet(&node.alphabet.symbols)));
        }
        if !self.session.program().is_open(value) {
            let steps = self.workspace.effort.per_statement;
            let found =
                self.session.evaluate(steps, span, |evaluator| size_and_words(evaluator, value));
            facts.extend(found.unwrap_or_else(|error| vec![error.message]));
        }
        let facts = facts.iter().map(|fact| cut(fact, MAX_CHARS)).collect();
        Some(Hover { span, title, facts })
    }
}
