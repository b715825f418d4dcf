//! From a regular grammar to an automaton, and back.

use super::worksheet::Worksheet;
use crate::automata::Symbol;
use crate::automata::grammar::{Grammar, Linearity};
use crate::diagnostic::backticked;
use crate::eval::EvalError;
use crate::explain::explainer::Subexpr;
use crate::explain::runs::derivation_story;
use crate::explain::tables::{plain_name, textbook_label};
use crate::spelling::grammar::production_body;
use std::sync::Arc;

impl Worksheet<'_, '_> {
    pub(super) fn grammar_to_automaton(&mut self, subject: Subexpr) -> Result<(), EvalError> {
        let grammar = self.explainer.evaluator.grammar(subject.id)?;
        let diagram = grammar.to_diagram();
        let start = backticked(&grammar.variables[0]);
        let extra =
            diagram.states.get(grammar.variables.len()).map(|state| backticked(&state.name));
        self.say(match (grammar.linearity, extra) {
            (Linearity::Right, extra) => format!(
                "The grammar is right-linear. Each variable becomes a state, and {start} is the \
                 start.{} Each rule becomes an edge or a mark:",
                extra
                    .map(|name| format!(
                        " A rule with symbols but no variable leads to a new accepting state, \
                         {name}."
                    ))
                    .unwrap_or_default()
            ),
            (Linearity::Left, extra) => format!(
                "The grammar is left-linear, so it makes a word from its end. Each variable \
                 becomes a state, and {start} accepts. A new state, {}, is the start. Each rule \
                 becomes an edge into its left side:",
                extra.unwrap_or_default()
            ),
        });
        let mut edges = diagram.edges.iter();
        let row = |index: usize| {
            let production = &grammar.productions[index];
            let head = &grammar.variables[production.head];
            let edge = if grammar.has_edge_for(production) { edges.next() } else { None };
            let effect = edge.map_or(format!("{head} accepts"), |edge| {
                let label = textbook_label(&edge.label);
                format!("{} ─{label}→ {}", diagram.name(edge.from), diagram.name(edge.to))
            });
            vec![
                plain_name(&format!("{head} → {}", production_body(&grammar, production))),
                plain_name(&effect),
            ]
        };
        self.table(["rule", "becomes"], grammar.productions.len(), row);
        self.say("The automaton:");
        let total = diagram.states.len();
        self.diagram(&Arc::new(diagram), total)
    }

    pub(super) fn automaton_to_grammar(
        &mut self,
        subject: Subexpr,
        whole: Subexpr,
    ) -> Result<(), EvalError> {
        let diagram = self.explainer.evaluator.grammar_source(subject.id)?;
        if !self.explainer.program().node(subject.id).ty.is_automaton() {
            self.say(format!(
                "{} is not an automaton, so its minimal DFA stands for it:",
                self.explainer.name(subject)
            ));
        }
        self.diagram(&diagram, diagram.states.len())?;
        let (grammar, states) = Grammar::of_diagram(&diagram, self.budget())?;
        self.say("Each state on the way to an accepting one gets a variable, the start first:");
        let row = |index: usize| {
            vec![plain_name(diagram.name(states[index])), grammar.variables[index].clone()]
        };
        self.table(["state", "variable"], states.len(), row);
        self.say(
            "An edge from `A` to `B` on `a` becomes the rule `A -> aB`, and an accepting `A` gets \
             `A -> ε`:",
        );
        let value = self.explainer.value(whole)?;
        self.blocks.extend(value);
        Ok(())
    }

    pub(super) fn derivation(
        &mut self,
        word: &[Symbol],
        subject: Subexpr,
    ) -> Result<(), EvalError> {
        let grammar = self.explainer.evaluator.grammar(subject.id)?;
        let story = derivation_story(&grammar, word, self.budget())?;
        self.say(format!("In {}: {story}.", self.explainer.name(subject)));
        Ok(())
    }
}
