//! The constructions that begin with ε-closures.

use super::worksheet::{MAX_ROWS, Worksheet};
use crate::automata::minimize::searched;
use crate::automata::{NamedAutomaton, Names, Origin, StateId, Stepper};
use crate::diagnostic::{counted, some_of};
use crate::eval::EvalError;
use crate::explain::explainer::Subexpr;
use crate::explain::tables::plain_name;

impl Worksheet<'_, '_> {
    /// The automaton to work on, shown in full if the script did not write it out.
    pub(super) fn subject(&mut self, mention: Subexpr) -> Result<NamedAutomaton, EvalError> {
        let diagram = self.explainer.evaluator.automaton(mention.id)?;
        let program = self.explainer.program();
        if program.node(mention.id).ty.is_automaton() && program.as_constant(mention.id).is_some() {
            self.picture(&diagram)?;
        } else {
            let kind = if program.node(mention.id).ty.is_regex() {
                "its Thompson automaton"
            } else {
                "this automaton"
            };
            self.say(format!("{} stands for {kind}:", self.explainer.name(mention)));
            self.automaton(&diagram)?;
        }
        Ok(diagram)
    }

    fn closures(&mut self, automaton: &NamedAutomaton) -> Result<(), EvalError> {
        let (nfa, names) = automaton.explicit_nfa(self.budget())?;
        if nfa.epsilon.is_none() {
            self.say("There are no ε edges, so each state is its own ε-closure.");
            return Ok(());
        }
        self.say("The ε-closure of a state is all that ε edges reach from it:");
        let mut stepper = Stepper::new(&nfa);
        let row = |state: usize| {
            let mut closure = vec![StateId::new(state)];
            stepper.close(&nfa, &mut closure);
            vec![
                plain_name(&names.name(StateId::new(state))),
                plain_name(&names.set_name(&closure)),
            ]
        };
        self.table(["state", "ε-closure"], nfa.len(), row);
        Ok(())
    }

    pub(super) fn determinization(
        &mut self,
        subject: Subexpr,
        whole: Subexpr,
    ) -> Result<(), EvalError> {
        let nfa = self.subject(subject)?;
        self.closures(&nfa)?;
        let (dfa, of) =
            self.explainer.evaluator.automaton(whole.id)?.explicit_dfa(self.budget())?;
        // The empty set is kept last, but a reader meets it where it is first reached.
        let (in_order, states) = searched(&dfa, self.budget())?;
        self.say(
            "Begin with the closure of the start. On each symbol, a set goes to the closure of \
             all that its members go to. Each new set gets a row, in order of discovery:",
        );
        self.automaton(&NamedAutomaton::new(
            in_order.into(),
            Names::new(Origin::Kept { of, states }),
        ))?;
        self.say(format!(
            "A set accepts (*) if it has an accepting member. The DFA has {}.",
            counted(dfa.len(), "state")
        ));
        Ok(())
    }

    pub(super) fn epsilon_removal(
        &mut self,
        subject: Subexpr,
        whole: Subexpr,
    ) -> Result<(), EvalError> {
        let before = self.subject(subject)?;
        self.closures(&before)?;
        let after = self.explainer.evaluator.automaton(whole.id)?;
        let kept = StateId::range(after.state_count().min(MAX_ROWS))
            .map(|state| plain_name(&after.names.name(state)));
        let kept = kept.chain(std::iter::repeat_n(
            String::new(),
            after.state_count().saturating_sub(MAX_ROWS),
        ));
        self.say(format!(
            "Keep the start and each state that a symbol enters: {}.",
            some_of(kept, MAX_ROWS)
        ));
        self.say(
            "Each takes the edges of its closure, and accepts if its closure has an accepting \
             state:",
        );
        self.automaton(&after)
    }
}
