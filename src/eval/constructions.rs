//! The built-ins that are about a construction's own states: `to_grammar`, and `regex` with an
//! order of elimination.

use super::error::EvalError;
use super::evaluator::{Evaluator, Unready, bad_argument, refuse};
use crate::automata::grammar::Grammar;
use crate::automata::rewriting::with_one_start;
use crate::automata::to_regex::{Eliminations, eliminations};
use crate::automata::{NamedAutomaton, StateDiagram, StateId, Symbol};
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::ir::NodeId;
use std::sync::Arc;

/// How many states' names are looked through for one that a wrong name resembles.
const MAX_NAMES_TO_SUGGEST: usize = 1_000;

impl Evaluator<'_> {
    /// The state of `automaton` whose name is the word `name`.
    pub(super) fn state_called(
        &self,
        automaton: &NamedAutomaton,
        name: NodeId,
    ) -> Result<StateId, Unready> {
        let name: String = self.word_of(name)?.iter().map(Symbol::to_string).collect();
        for spelling in [&name, &name.replace(", ", ",")] {
            if let Some(state) = automaton.state_named(spelling, self.budget)? {
                return Ok(state);
            }
        }
        let (nfa, names) = automaton.explicit_nfa(self.budget)?;
        let known =
            nfa.states().take(MAX_NAMES_TO_SUGGEST).map(|state| names.spell(state, self.budget));
        let known = known.collect::<Result<Vec<_>, _>>()?;
        let help = match closest(&name, known.iter().map(String::as_str)) {
            Some(near) => format!("did you mean {}?", backticked(near)),
            None => "`print` the automaton to see the names of its states".to_owned(),
        };
        let message = format!("{} is not one of the states", backticked(&name));
        let error = Diagnostic::error(Code::UnknownState, message);
        refuse(error.help(help), "in this call")
    }

    /// The states that a call of `regex` eliminates first.
    fn elimination_order(&self, call: NodeId) -> Result<Vec<StateId>, Unready> {
        let [subject, names @ .., _] = &self.program.node(call).operands[..] else {
            return Ok(Vec::new());
        };
        let mut order = Vec::new();
        for &name in names {
            let state = self.state_called(&self.automaton_of(*subject)?, name)?;
            if order.contains(&state) {
                return bad_argument(
                    "a state is eliminated only once",
                    "name each state at most once",
                );
            }
            order.push(state);
        }
        Ok(order)
    }

    pub(super) fn eliminations_of(
        &self,
        call: NodeId,
        automaton: &NamedAutomaton,
    ) -> Result<Eliminations, Unready> {
        let first = self.elimination_order(call)?;
        let (nfa, _) = automaton.explicit_nfa(self.budget)?;
        Ok(eliminations(&nfa, &first, self.program.operators_for(call), self.budget)?)
    }

    /// The steps of a call of `regex` on `automaton`, which stands for its argument.
    pub fn eliminations(
        &mut self,
        call: NodeId,
        automaton: &NamedAutomaton,
    ) -> Result<Eliminations, EvalError> {
        self.finish(call, |done| done.eliminations_of(call, automaton))
    }

    /// What `to_grammar` works from: the automaton itself with one start, or else the minimal DFA.
    pub(super) fn grammar_source_of(&self, id: NodeId) -> Result<Arc<StateDiagram>, Unready> {
        let is_automaton = self.program.node(id).ty.is_automaton();
        let automaton = if is_automaton { self.automaton_of(id)? } else { self.minimal(id)? };
        Ok(Arc::new(with_one_start(&*automaton.to_diagram(self.budget)?).into_owned()))
    }

    pub fn grammar_source(&mut self, id: NodeId) -> Result<Arc<StateDiagram>, EvalError> {
        self.finish(id, |done| done.grammar_source_of(id))
    }

    pub(super) fn to_grammar(&self, id: NodeId) -> Result<Grammar, Unready> {
        Ok(Grammar::of_diagram(&*self.grammar_source_of(id)?, self.budget)?.0)
    }
}
