//! `explain`: the worked steps of a statement's outermost operation.

mod comparing;
mod learning;
mod minimizing;
mod products;
mod regexes;
mod running;
mod subsets;

use super::document::{Block, Document};
use super::printing::{picture, tabulated};
use super::{Explainer, Mention};
use crate::automata::{Connective, NamedAutomaton, StateDiagram, StateId, Symbol};
use crate::diagnostic::counted;
use crate::eval::Fault;
use crate::ir::{Builtin, Op, Type};
use crate::spelling;
use std::sync::Arc;

/// The most rows of one table, and the most rounds or steps of one construction.
const MAX_ROWS: usize = 100;

/// A word as a textbook writes it.
fn plain_word(word: &[Symbol]) -> String {
    if word.is_empty() {
        "ε".to_owned()
    } else {
        crate::diagnostic::cut(&spelling::word(word), 120)
    }
}

fn left_out(count: usize, noun: &str) -> Option<Block> {
    (count > 0).then(|| {
        Block::Sentence(format!("({} left out.)", counted(count, &format!("more {noun}"))))
    })
}

/// A document in the making, with the explainer that it draws on.
struct Worksheet<'w, 'a> {
    explainer: &'w mut Explainer<'a>,
    blocks: Document,
}

impl Explainer<'_> {
    pub fn worked_steps(&mut self) -> Result<Document, Fault> {
        let whole = self.whole();
        // Any error or limit should come from the operation itself.
        self.evaluator.value(whole.id)?;
        let title = Block::Heading(self.name(whole));
        let mut sheet = Worksheet { explainer: self, blocks: vec![title] };
        sheet.operation(whole)?;
        Ok(sheet.blocks)
    }
}

impl<'a> Worksheet<'_, 'a> {
    fn operation(&mut self, mut whole: Mention) -> Result<(), Fault> {
        let program = self.explainer.program();
        while matches!(program.node(whole.id).op, Op::Not | Op::Over) {
            whole = self.explainer.operands(whole)[0];
        }
        let (node, operands) = (program.node(whole.id), self.explainer.operands(whole));
        let first_type = operands.first().map(|first| program.node(first.id).ty);
        let on_machine = matches!(first_type, Some(Type::Machine(_)));
        match node.op {
            Op::Member => self.membership(operands[0], operands[1]),
            Op::Call(Builtin::Run) => self.machine_run(operands[0], operands[1]),
            Op::Call(Builtin::Determinize) => self.determinization(operands[0], whole),
            Op::Call(Builtin::RemoveEpsilon) => self.epsilon_removal(operands[0], whole),
            Op::Call(Builtin::Minimize) if on_machine => {
                self.machine_minimization(operands[0], whole)
            }
            Op::Call(Builtin::Minimize | Builtin::Minimal) => self.minimization(operands[0]),
            Op::Call(Builtin::Thompson) => self.thompson(operands[0]),
            Op::Call(Builtin::Regex) => self.elimination(operands[0], whole),
            Op::Call(Builtin::Learn) => self.learning(operands[0], whole),
            Op::Call(Builtin::SymmetricDifference) => self.products(Connective::Xor, &operands),
            Op::Combine(connective) => self.products(connective, &operands),
            Op::Union if operands.len() > 1 => self.products(Connective::Or, &operands),
            Op::Complement => self.complement(operands[0]),
            Op::Compare(_) if on_machine => self.machine_comparison(&operands),
            Op::Compare(comparison) if first_type != Some(Type::Number) => {
                self.comparison(whole, comparison, &operands)
            }
            Op::Regex(_) | Op::Concat | Op::Repeat(_) if node.ty.is_regex() => self.thompson(whole),
            Op::Given(_) if !node.ty.is_regex() => self.show(whole),
            _ => {
                self.say("This operation has no worked steps. Its value is:");
                let value = self.explainer.value(whole)?;
                self.blocks.extend(value);
                Ok(())
            }
        }
    }

    fn budget(&self) -> &'a crate::automata::Budget {
        self.explainer.evaluator.budget
    }

    fn say(&mut self, sentence: impl Into<String>) {
        self.blocks.push(Block::Sentence(sentence.into()));
    }

    fn show(&mut self, mention: Mention) -> Result<(), Fault> {
        if matches!(self.explainer.program().node(mention.id).ty, Type::Machine(_)) {
            let graph = self.explainer.evaluator.machine(mention.id)?.graph.clone();
            self.graph(&graph, graph.states.len())
        } else {
            let diagram = self.explainer.evaluator.diagram(mention.id)?;
            self.automaton(&diagram)
        }
    }

    fn automaton(&mut self, diagram: &NamedAutomaton) -> Result<(), Fault> {
        self.graph(&diagram.excerpt(MAX_ROWS, self.budget())?, diagram.state_count())
    }

    fn graph(&mut self, graph: &Arc<StateDiagram>, total: usize) -> Result<(), Fault> {
        self.blocks.extend(tabulated(graph, MAX_ROWS, total, self.budget())?);
        Ok(())
    }

    fn picture(&mut self, diagram: &NamedAutomaton) -> Result<(), Fault> {
        if diagram.state_count() <= MAX_ROWS {
            self.blocks.extend(picture(&diagram.to_graph(self.budget())?));
        }
        Ok(())
    }

    /// A DFA for `mention` in its own state names if it has any, saying how it was made.
    fn as_dfa(&mut self, mention: Mention) -> Result<NamedAutomaton, Fault> {
        let name = self.explainer.name(mention);
        let dfa = if self.explainer.program().node(mention.id).ty.is_automaton() {
            let diagram = self.explainer.evaluator.diagram(mention.id)?;
            if diagram.is_deterministic() {
                return Ok(diagram);
            }
            self.say(format!(
                "{name} is not deterministic, so the subset construction comes first:"
            ));
            diagram.determinized(self.budget())?
        } else {
            self.say(format!("{name} is not an automaton, so its minimal DFA stands for it:"));
            self.explainer.evaluator.minimal_dfa(mention.id)?
        };
        self.automaton(&dfa)?;
        Ok(dfa)
    }

    /// `dfa` with no missing edge, saying so if that takes a new state.
    fn completed(&mut self, dfa: &NamedAutomaton, name: &str) -> Result<NamedAutomaton, Fault> {
        let complete = dfa.completed().explicit(self.budget())?;
        if !dfa.is_complete() {
            let dead = crate::diagnostic::backticked(
                &complete.names.name(StateId::new(complete.state_count() - 1)),
            );
            self.say(format!(
                "{name} has missing edges. They now lead to a new state, {dead}, which rejects \
                 everything."
            ));
        }
        Ok(complete)
    }
}
