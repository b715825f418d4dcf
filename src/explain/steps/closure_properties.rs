//! Concatenation, star and union of automata, by the constructions with ε edges.

use super::worksheet::Worksheet;
use crate::automata::StateDiagram;
use crate::diagnostic::{backticked, some_of};
use crate::eval::EvalError;
use crate::explain::explainer::Subexpr;
use crate::spelling::Times;
use std::sync::Arc;

/// Of a longer chain, the rest is left out.
const MAX_OPERANDS: usize = 6;

/// A construction on more states than this is shown only by its rule.
const MAX_STATES: usize = 1_000;

fn accepting_in_words(diagram: &StateDiagram) -> String {
    let names = diagram.accepting_states().into_iter().map(|state| backticked(diagram.name(state)));
    Some(some_of(names, 8)).filter(|names| !names.is_empty()).unwrap_or("there is none".to_owned())
}

impl Worksheet<'_, '_> {
    /// The automata of the first operands, unless one is too large.
    fn diagrams(
        &mut self,
        operands: &[Subexpr],
    ) -> Result<Option<Vec<Arc<StateDiagram>>>, EvalError> {
        let mut diagrams = Vec::new();
        for &operand in operands.iter().take(MAX_OPERANDS) {
            let automaton = self.subject(operand)?;
            if automaton.state_count() > MAX_STATES {
                self.say(format!(
                    "The construction on its {} states is left out.",
                    automaton.state_count()
                ));
                return Ok(None);
            }
            diagrams.push(automaton.to_diagram(self.budget())?);
        }
        Ok(Some(diagrams))
    }

    fn result(&mut self, diagram: StateDiagram, operands: usize) -> Result<(), EvalError> {
        let total = diagram.states.len();
        self.diagram(&Arc::new(diagram), total)?;
        self.note_left_out(operands.saturating_sub(MAX_OPERANDS), "operand");
        Ok(())
    }

    pub(super) fn concatenation(&mut self, operands: &[Subexpr]) -> Result<(), EvalError> {
        let Some(diagrams) = self.diagrams(operands)? else { return Ok(()) };
        let mut whole = (*diagrams[0]).clone();
        for (index, next) in diagrams.iter().enumerate().skip(1) {
            let [first, second] = [index - 1, index].map(|own| self.explainer.name(operands[own]));
            self.say(format!(
                "Give each accepting state of {first} ({}) an ε edge to the start of {second}, \
                 and make it not accepting.",
                accepting_in_words(&whole)
            ));
            whole = whole.followed_by(next);
        }
        self.say("A state whose name is taken gets a prime. The result:");
        self.result(whole, operands.len())
    }

    pub(super) fn union_with_epsilon(&mut self, operands: &[Subexpr]) -> Result<(), EvalError> {
        let Some(diagrams) = self.diagrams(operands)? else { return Ok(()) };
        self.say(
            "For an NFA, add a new start with an ε edge to each old one. A state whose name is \
             taken gets a prime:",
        );
        self.result(
            StateDiagram::union_of(&Vec::from_iter(diagrams.iter().map(Arc::as_ref))),
            operands.len(),
        )
    }

    /// `times` is a star, a plus or an option.
    pub(super) fn repetition(&mut self, operand: Subexpr, times: Times) -> Result<(), EvalError> {
        let Some(diagrams) = self.diagrams(&[operand])? else { return Ok(()) };
        let mut whole = (*diagrams[0]).clone();
        if times.max.is_none() {
            self.say(format!(
                "Give each accepting state ({}) an ε edge back to the start.",
                accepting_in_words(&whole)
            ));
            whole = whole.repeated();
        }
        if times.min == 0 {
            self.say(
                "For the empty word, add a new start that accepts, with an ε edge to the old one. \
                 Making the old start accept would be wrong if an edge leads back to it.",
            );
            whole = whole.with_empty_word();
        }
        self.result(whole, 1)
    }
}
