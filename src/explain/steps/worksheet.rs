//! The worksheet: a document of steps in the making, and which steps each operation gets.

use crate::automata::{Connective, NamedAutomaton, StateDiagram, StateId, Symbol};
use crate::diagnostic::counted;
use crate::eval::EvalError;
use crate::explain::document::{Block, Document, Table};
use crate::explain::explainer::{Explainer, Subexpr};
use crate::explain::printing::{picture, tabulated};
use crate::ir::{Builtin, Op, Shape, Type};
use crate::spelling;
use crate::spelling::Times;
use std::sync::Arc;

/// The most rows of one table, and the most rounds or steps of one construction.
pub const MAX_ROWS: usize = 100;

/// A word as a textbook writes it.
pub fn plain_word(word: &[Symbol]) -> String {
    if word.is_empty() {
        "ε".to_owned()
    } else {
        crate::diagnostic::cut(&spelling::word(word), 120)
    }
}

/// A document in the making, with the explainer that it draws on.
pub struct Worksheet<'w, 'a> {
    pub explainer: &'w mut Explainer<'a>,
    pub blocks: Document,
}

impl Explainer<'_> {
    pub fn worked_steps(&mut self) -> Result<Document, EvalError> {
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
    fn operation(&mut self, mut whole: Subexpr) -> Result<(), EvalError> {
        let program = self.explainer.program();
        while matches!(program.node(whole.id).op, Op::Not | Op::Over) {
            whole = self.explainer.operands(whole)[0];
        }
        let node = program.node(whole.id);
        let operands = self.explainer.operands(whole);
        match node.op {
            Op::Call(Builtin::Proves) => return self.proof(operands[0], operands[1]),
            Op::Call(Builtin::Regular) => return self.regularity(operands[0]),
            _ => {}
        }
        for operand in &operands {
            let is_language = matches!(program.node(operand.id).ty, Type::Language(_));
            if is_language
                && !program.is_open(operand.id)
                && self.explainer.evaluator.is_described(operand.id)?
            {
                return self.without_automaton(whole, &operands);
            }
        }
        let first_type = operands.first().map(|first| program.node(first.id).ty);
        let on_machine = matches!(first_type, Some(Type::Machine(_)));
        let is_grammar = |id| program.node(id).ty == Type::Language(Shape::Grammar);
        let has_automaton =
            operands.iter().any(|operand| program.node(operand.id).ty.is_automaton());
        match node.op {
            Op::Member if is_grammar(operands[1].id) => {
                let word = self.explainer.evaluator.word(operands[0].id)?;
                self.derivation(&word, operands[1])
            }
            Op::Call(Builtin::ToGrammar) => self.automaton_to_grammar(operands[0], whole),
            Op::Call(Builtin::Follows) => self.operation(operands[1]),
            Op::Constant(_) if is_grammar(whole.id) => self.grammar_to_automaton(whole),
            Op::Concat if has_automaton => self.concatenation(&operands),
            Op::Repeat(times @ (Times::STAR | Times::PLUS | Times::OPTIONAL)) if has_automaton => {
                self.repetition(operands[0], times)
            }
            Op::Union if has_automaton && operands.len() > 1 => {
                if node.ty == Type::Language(Shape::Dfa) {
                    self.products(Connective::Or, &operands)?;
                }
                self.union_with_epsilon(&operands)
            }
            Op::Member => self.membership(operands[0], operands[1]),
            Op::Call(Builtin::Run) => self.machine_run(operands[0], operands[1]),
            Op::Call(Builtin::Determinize) => self.determinization(operands[0], whole),
            Op::Call(Builtin::RemoveEpsilon) => self.epsilon_removal(operands[0], whole),
            Op::Call(Builtin::Minimize) if on_machine => {
                self.machine_minimization(operands[0], whole)
            }
            Op::Call(Builtin::Minimize | Builtin::Minimal) => self.minimization(operands[0]),
            Op::Call(Builtin::Thompson) if first_type.is_some_and(Type::is_regex) => {
                self.thompson(operands[0])
            }
            Op::Call(Builtin::Thompson) => self.joining(operands[0], whole),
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
            Op::Regex(_) | Op::Concat | Op::Repeat(_) | Op::RepeatBy { .. }
                if node.ty.is_regex() =>
            {
                self.thompson(whole)
            }
            Op::Constant(_) if !node.ty.is_regex() => self.show(whole),
            _ => {
                self.say("This operation has no worked steps. Its value is:");
                let value = self.explainer.value(whole)?;
                self.blocks.extend(value);
                Ok(())
            }
        }
    }

    /// For an operation on a language that has no automaton.
    fn without_automaton(&mut self, whole: Subexpr, operands: &[Subexpr]) -> Result<(), EvalError> {
        if self.explainer.program().node(whole.id).op == Op::Member {
            let word = self.explainer.evaluator.word(operands[0].id)?;
            let findings = self.explainer.claim_findings(operands[1].id, &word)?;
            findings.into_iter().for_each(|(_, _, sentence)| self.say(sentence + "."));
            let verb = if self.explainer.evaluator.truth(whole.id)? { "is" } else { "is not" };
            self.say(format!(
                "So {} {verb} in {}.",
                plain_word(&word),
                self.explainer.name(operands[1])
            ));
            return Ok(());
        }
        self.say("A language here has no DFA, so there are no steps to show. The value is:");
        self.blocks.extend(self.explainer.value(whole)?);
        Ok(())
    }

    pub(super) fn budget(&self) -> &'a crate::automata::Budget {
        self.explainer.evaluator.budget
    }

    pub(super) fn say(&mut self, sentence: impl Into<String>) {
        self.blocks.push(Block::Sentence(sentence.into()));
    }

    /// The first rows of a table of `count`.
    pub(super) fn table<S: Into<String>>(
        &mut self,
        header: impl IntoIterator<Item = S>,
        count: usize,
        row: impl FnMut(usize) -> Vec<String>,
    ) {
        self.blocks.push(Block::Table(Table::new(header, count, MAX_ROWS, row)));
    }

    pub(super) fn note_left_out(&mut self, count: usize, noun: &str) {
        if count > 0 {
            self.say(format!("({} left out.)", counted(count, &format!("more {noun}"))));
        }
    }

    pub(super) fn show(&mut self, mention: Subexpr) -> Result<(), EvalError> {
        if matches!(self.explainer.program().node(mention.id).ty, Type::Machine(_)) {
            let diagram = self.explainer.evaluator.machine(mention.id)?.diagram.clone();
            self.diagram(&diagram, diagram.states.len())
        } else {
            let automaton = self.explainer.evaluator.automaton(mention.id)?;
            self.automaton(&automaton)
        }
    }

    pub(super) fn automaton(&mut self, automaton: &NamedAutomaton) -> Result<(), EvalError> {
        self.diagram(&automaton.excerpt(MAX_ROWS, self.budget())?, automaton.state_count())
    }

    pub(super) fn diagram(
        &mut self,
        diagram: &Arc<StateDiagram>,
        total: usize,
    ) -> Result<(), EvalError> {
        self.blocks.extend(tabulated(diagram, MAX_ROWS, total, self.budget())?);
        Ok(())
    }

    pub(super) fn picture(&mut self, automaton: &NamedAutomaton) -> Result<(), EvalError> {
        if automaton.state_count() <= MAX_ROWS {
            self.blocks.extend(picture(&automaton.to_diagram(self.budget())?));
        }
        Ok(())
    }

    /// A DFA for `mention` in its own state names if it has any, saying how it was made.
    pub(super) fn as_dfa(&mut self, mention: Subexpr) -> Result<NamedAutomaton, EvalError> {
        let name = self.explainer.name(mention);
        let dfa = if self.explainer.program().node(mention.id).ty.is_automaton() {
            let named = self.explainer.evaluator.automaton(mention.id)?;
            if named.is_deterministic() {
                return Ok(named);
            }
            self.say(format!(
                "{name} is not deterministic, so the subset construction comes first:"
            ));
            named.determinized(self.budget())?
        } else {
            self.say(format!("{name} is not an automaton, so its minimal DFA stands for it:"));
            self.explainer.evaluator.minimal_dfa(mention.id)?
        };
        self.automaton(&dfa)?;
        Ok(dfa)
    }

    /// `dfa` with no missing edge, saying so if that takes a new state.
    pub(super) fn completed(
        &mut self,
        dfa: &NamedAutomaton,
        name: &str,
    ) -> Result<NamedAutomaton, EvalError> {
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
