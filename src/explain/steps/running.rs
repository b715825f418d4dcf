//! A run, symbol by symbol.

use super::worksheet::{Worksheet, plain_word};
use crate::automata::{StateId, Symbol, trace};
use crate::diagnostic::{backticked, brief, sentence, some_of};
use crate::eval::EvalError;
use crate::explain::explainer::Subexpr;
use crate::explain::runs::verb_for;
use crate::explain::tables::plain_name;
use crate::explain::written::WrittenRegex;
use crate::spelling;

/// The most rounds of a `*` that one cell lists.
const MAX_ROUNDS: usize = 20;

/// The step's number and the symbol that it reads, and then `cells`.
pub(super) fn step_row(
    word: &[Symbol],
    step: usize,
    cells: impl IntoIterator<Item = String>,
) -> Vec<String> {
    let reads =
        step.checked_sub(1).map_or("(start)".into(), |index| spelling::symbol(&word[index]));
    [step.to_string(), reads].into_iter().chain(cells).collect()
}

impl Worksheet<'_, '_> {
    fn regex_run(
        &mut self,
        regex: &WrittenRegex,
        name: &str,
        word: &[Symbol],
    ) -> Result<(), EvalError> {
        let run = regex.run(word, self.budget())?;
        let matches = Vec::from_iter(run.matches());
        let row = |index: usize| {
            let (part, pieces) = &matches[index];
            let pieces = some_of(pieces.iter().map(|piece| plain_word(piece)), MAX_ROUNDS);
            vec![brief(part), if pieces.is_empty() { plain_word(&[]) } else { pieces }]
        };
        if !run.is_match() && !matches.is_empty() {
            self.say("No attempt to match the word gets further than this one:");
        }
        if !matches.is_empty() {
            self.table(["part", "matches"], matches.len(), row);
        }
        let word = plain_word(word);
        self.say(match run.ending() {
            Some(ending) => sentence(&format!("{ending}, so {name} rejects {word}")),
            None => format!("These pieces make up the word, so {name} accepts {word}."),
        });
        Ok(())
    }

    pub(super) fn membership(&mut self, word: Subexpr, language: Subexpr) -> Result<(), EvalError> {
        let word = self.explainer.evaluator.word(word.id)?;
        let name = self.explainer.name(language);
        if let Some(regex) = self.explainer.written_regex(language)? {
            return self.regex_run(&regex, &name, &word);
        }
        let ty = self.explainer.program().node(language.id).ty;
        if ty.is_regex() {
            let regex = self.explainer.evaluator.regex(language.id)?;
            let notation = self.explainer.step.setting.notation.unwrap_or_default();
            if let Some(regex) = WrittenRegex::spelt(&regex, notation) {
                return self.regex_run(&regex, &name, &word);
            }
        }
        let named = if ty.is_automaton() {
            self.explainer.evaluator.automaton(language.id)?
        } else {
            self.as_dfa(language)?
        };
        if ty.is_automaton() {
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
        let row = |step| step_row(&word, step, [spelt(&sets[step])]);
        self.table(header, sets.len(), row);
        let last = &sets[sets.len() - 1];
        let word = plain_word(&word);
        let state = |state: &StateId| backticked(&names.name(*state));
        let accepting = last.iter().find(|&&state| nfa.accepts_in(state));
        let finding = match (accepting, &last[..]) {
            (Some(accepting), _) => format!("{} is accepting", state(accepting)),
            (None, []) => "No run can go on".to_owned(),
            (None, [only]) => format!("{} is not accepting", state(only)),
            (None, _) => "None of the last states is accepting".to_owned(),
        };
        self.say(format!("{finding}, so {name} {} {word}.", verb_for(accepting.is_some())));
        Ok(())
    }

    pub(super) fn machine_run(&mut self, machine: Subexpr, word: Subexpr) -> Result<(), EvalError> {
        let machine = self.explainer.evaluator.machine(machine.id)?;
        let word = self.explainer.evaluator.word(word.id)?;
        let run = machine.run(&word, self.budget())?;
        let row = |step: usize| {
            let state = plain_name(machine.diagram.name(run.states[step]));
            step_row(&word, step, [state, plain_word(&run.outputs[step])])
        };
        self.blocks.extend(crate::explain::printing::picture(&machine.diagram));
        self.table(["step", "reads", "state", "writes"], run.states.len(), row);
        self.say(format!("The output is {}.", plain_word(&run.output())));
        Ok(())
    }
}
