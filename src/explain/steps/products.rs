//! Intersection, union, difference and complement, on complete DFAs.

use super::worksheet::Worksheet;
use crate::automata::{Connective, NamedAutomaton, SymbolSet};
use crate::diagnostic::counted;
use crate::eval::EvalError;
use crate::explain::explainer::Subexpr;

/// Of a longer union, the rest is shown only in the result.
const MAX_OPERANDS: usize = 6;

impl Worksheet<'_, '_> {
    /// Complete DFAs for `sides`, over all their symbols.
    pub(super) fn complete_dfas(
        &mut self,
        sides: &[Subexpr],
    ) -> Result<Vec<NamedAutomaton>, EvalError> {
        let program = self.explainer.program();
        let alphabet =
            SymbolSet::union_of(sides.iter().map(|side| &*program.node(side.id).alphabet.symbols));
        let complete = |&side: &Subexpr| {
            let dfa = self.as_dfa(side)?.widened(&alphabet, self.budget())?;
            self.completed(&dfa, &self.explainer.name(side))
        };
        sides.iter().map(complete).collect()
    }

    pub(super) fn products(
        &mut self,
        connective: Connective,
        operands: &[Subexpr],
    ) -> Result<(), EvalError> {
        let dfas = self.complete_dfas(&operands[..operands.len().min(MAX_OPERANDS)])?;
        let rule = match connective {
            Connective::And => "both of its states accept",
            Connective::Or => "either of its states accepts",
            Connective::Minus => "its first state accepts and its second does not",
            Connective::Xor => "exactly one of its states accepts",
        };
        let mut product = dfas[0].clone();
        let mut name = self.explainer.name(operands[0]);
        for (dfa, &operand) in dfas.iter().zip(operands).skip(1) {
            product = product.product(connective, dfa, self.budget())?;
            let other = self.explainer.name(operand);
            self.say(format!(
                "Run {name} and {other} side by side. Each reachable pair of states gets a row, \
                 and accepts (*) when {rule}:"
            ));
            self.automaton(&product)?;
            name = "that product".to_owned();
        }
        if operands.len() == dfas.len() {
            self.say(format!("The product has {}.", counted(product.state_count(), "state")));
        }
        self.note_left_out(operands.len() - dfas.len(), "operand");
        Ok(())
    }

    pub(super) fn complement(&mut self, operand: Subexpr) -> Result<(), EvalError> {
        let complement = self.complete_dfas(&[operand])?[0].complemented(self.budget())?;
        self.say(
            "Every word now ends in exactly one state, so swap the accepting states (*) with the \
             others:",
        );
        self.automaton(&complement)
    }
}
