//! Concatenation, star and union of automata, by the constructions with ε edges.

use super::worksheet::Worksheet;
use crate::automata::assembly::{AssemblyStyle, Formula, Operands};
use crate::automata::{Regex, StateDiagram};
use crate::diagnostic::state_names;
use crate::eval::EvalError;
use crate::explain::explainer::Subexpr;
use crate::ir::Op;
use crate::spelling::Times;
use std::sync::Arc;

/// Of a longer chain, the rest is left out.
const MAX_OPERANDS: usize = 6;

/// A construction on more states than this is shown only by its rule.
const MAX_STATES: usize = 1_000;

fn accepting_in_words(diagram: &StateDiagram) -> String {
    let names = state_names(diagram, &diagram.accepting_states(), 8);
    if names.is_empty() { "there is none".to_owned() } else { names }
}

/// The first operands of an operation, as the leaves of a formula.
struct Leaves {
    regexes: Vec<Regex>,
    operands: Operands,
}

impl Worksheet<'_, '_> {
    /// `None` if an automaton is too large.
    fn leaves(&mut self, mentions: &[Subexpr]) -> Result<Option<Leaves>, EvalError> {
        let mut leaves = Leaves { regexes: Vec::new(), operands: Operands::default() };
        for &mention in mentions.iter().take(MAX_OPERANDS) {
            let automaton = self.subject(mention)?;
            if automaton.state_count() > MAX_STATES {
                self.say(format!(
                    "The construction on its {} states is left out.",
                    automaton.state_count()
                ));
                return Ok(None);
            }
            leaves.regexes.push(leaves.operands.leaf(&automaton, self.budget())?);
        }
        Ok(Some(leaves))
    }

    fn assembled(&self, regex: Regex, leaves: &Leaves) -> Result<StateDiagram, EvalError> {
        let formula = Formula { regex, operands: leaves.operands.clone() };
        Ok(formula.assemble(AssemblyStyle::FOR_AUTOMATA, self.budget())?)
    }

    fn result(&mut self, regex: Regex, leaves: &Leaves, operands: usize) -> Result<(), EvalError> {
        let diagram = Arc::new(self.assembled(regex, leaves)?);
        self.diagram(&diagram, diagram.states.len())?;
        self.note_left_out(operands.saturating_sub(MAX_OPERANDS), "operand");
        Ok(())
    }

    pub(super) fn concatenation(&mut self, operands: &[Subexpr]) -> Result<(), EvalError> {
        let Some(leaves) = self.leaves(operands)? else { return Ok(()) };
        for done in 1..leaves.regexes.len() {
            let [first, second] =
                [done - 1, done].map(|index| self.explainer.name(operands[index]));
            let front = self.assembled(Regex::concat(leaves.regexes[..done].to_vec()), &leaves)?;
            self.say(format!(
                "Give each accepting state of {first} ({}) an ε edge to the start of {second}, \
                 and make it not accepting.",
                accepting_in_words(&front)
            ));
        }
        self.say("A state whose name is taken gets a prime. The result:");
        self.result(Regex::concat(leaves.regexes.clone()), &leaves, operands.len())
    }

    pub(super) fn union_with_epsilon(&mut self, operands: &[Subexpr]) -> Result<(), EvalError> {
        let Some(leaves) = self.leaves(operands)? else { return Ok(()) };
        self.say(
            "For an NFA, add a new start with an ε edge to each old one. A state whose name is \
             taken gets a prime:",
        );
        self.result(Regex::union(leaves.regexes.clone()), &leaves, operands.len())
    }

    /// `times` is a star, a plus or an option.
    pub(super) fn repetition(&mut self, operand: Subexpr, times: Times) -> Result<(), EvalError> {
        let Some(leaves) = self.leaves(&[operand])? else { return Ok(()) };
        let inner = leaves.regexes[0].clone();
        if times.max.is_none() {
            self.say(format!(
                "Give each accepting state ({}) an ε edge back to the start.",
                accepting_in_words(&self.assembled(inner.clone(), &leaves)?)
            ));
        }
        if times.min == 0 {
            self.say(
                "For the empty word, add a new start that accepts, with an ε edge to the old one. \
                 Making the old start accept would be wrong if an edge leads back to it.",
            );
        }
        self.result(inner.repeat(times.min, times.max), &leaves, 1)
    }

    /// `whole` is `thompson` of `subject`, which joins automata.
    pub(super) fn joining(&mut self, subject: Subexpr, whole: Subexpr) -> Result<(), EvalError> {
        let program = self.explainer.program();
        let operands = self.explainer.operands(subject);
        let is_plain = |operand: &Subexpr| {
            program.node(operand.id).ty.is_automaton()
                && program.joined_languages(operand.id).is_none()
        };
        let is_one_step = operands.iter().all(is_plain);
        match program.node(subject.id).op {
            Op::Union if is_one_step => self.union_with_epsilon(&operands),
            Op::Concat if is_one_step => self.concatenation(&operands),
            Op::Repeat(times @ (Times::STAR | Times::PLUS | Times::OPTIONAL)) if is_one_step => {
                self.repetition(operands[0], times)
            }
            _ => {
                self.say("Work from the inside out. For a union, add a new start with an ε edge to each old one.");
                self.say(
                    "For a concatenation, give each accepting state of the first part an ε edge \
                     to the start of the second, and make it not accepting.",
                );
                self.say(
                    "For a star, give each accepting state an ε edge back to the start. Then add \
                     a new start that accepts, with an ε edge to the old one.",
                );
                self.say("A state whose name is taken gets a prime. The result:");
                self.show(whole)
            }
        }
    }
}
