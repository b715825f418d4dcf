//! A run, symbol by symbol.

use super::worksheet::{MAX_ROWS, Worksheet, plain_word};
use crate::automata::{StateId, Symbol, trace};
use crate::diagnostic::backticked;
use crate::eval::EvalError;
use crate::explain::document::{Block, Table};
use crate::explain::explainer::Subexpr;
use crate::explain::tables::plain_name;
use crate::spelling;

/// The step's number and the symbol that it reads.
pub(super) fn step_cells(word: &[Symbol], step: usize) -> Vec<String> {
    vec![
        step.to_string(),
        step.checked_sub(1).map_or("(start)".to_owned(), |index| spelling::symbol(&word[index])),
    ]
}

impl Worksheet<'_, '_> {
    pub(super) fn membership(&mut self, word: Subexpr, language: Subexpr) -> Result<(), EvalError> {
        let word = self.explainer.evaluator.word(word.id)?;
        let name = self.explainer.name(language);
        let ty = self.explainer.program().node(language.id).ty;
        let named = if ty.is_automaton() || ty.is_regex() {
            self.explainer.evaluator.automaton(language.id)?
        } else {
            self.as_dfa(language)?
        };
        if ty.is_regex() {
            self.say(format!("{name} stands for its Thompson automaton:"));
            self.automaton(&named)?;
        } else if ty.is_automaton() {
            self.picture(&named)?;
        }
        let ((nfa, names), is_dfa) =
            (named.explicit_nfa(self.budget())?, named.automaton.is_deterministic());
        let sets = trace(&nfa, &word, self.budget())?;
        let spelt = |set: &[StateId]| match set {
            [only] if is_dfa => plain_name(&names.name(*only)),
            [] if is_dfa => "(no edge)".to_owned(),
            _ => plain_name(&names.set_name(set)),
        };
        if nfa.epsilon.is_some() {
            self.say("Each set includes all that ε edges reach from it.");
        }
        let header = ["step", "reads", if is_dfa { "state" } else { "states" }];
        let row = |step| [step_cells(&word, step), vec![spelt(&sets[step])]].concat();
        self.blocks.push(Block::Table(Table::new(header, sets.len(), MAX_ROWS, row)));
        let last = &sets[sets.len() - 1];
        let word = plain_word(&word);
        self.say(match last.iter().find(|&&state| nfa.accepts_in(state)) {
            Some(&state) => {
                format!(
                    "{} is accepting, so {name} accepts {word}.",
                    backticked(&names.name(state))
                )
            }
            None if last.is_empty() => format!("No run can go on, so {name} rejects {word}."),
            None if last.len() == 1 => format!(
                "{} is not accepting, so {name} rejects {word}.",
                backticked(&names.name(last[0]))
            ),
            None => format!("None of the last states is accepting, so {name} rejects {word}."),
        });
        Ok(())
    }

    pub(super) fn machine_run(&mut self, machine: Subexpr, word: Subexpr) -> Result<(), EvalError> {
        let machine = self.explainer.evaluator.machine(machine.id)?;
        let word = self.explainer.evaluator.word(word.id)?;
        let run = machine.run(&word, self.budget())?;
        let row = |step: usize| {
            [
                step_cells(&word, step),
                vec![
                    plain_name(machine.diagram.name(run.states[step])),
                    plain_word(&run.outputs[step]),
                ],
            ]
            .concat()
        };
        self.blocks.extend(crate::explain::printing::picture(&machine.diagram));
        self.blocks.push(Block::Table(Table::new(
            ["step", "reads", "state", "writes"],
            run.states.len(),
            MAX_ROWS,
            row,
        )));
        self.say(format!("The output is {}.", plain_word(&run.output())));
        Ok(())
    }
}
