//! Comparisons: the pairs of states that prove one, or the path to a word that refutes it.

use super::running::step_row;
use super::worksheet::{MAX_ROWS, Worksheet, plain_word};
use crate::automata::{Connective, NamedAutomaton, Term, Word, trace};
use crate::diagnostic::{counted, sentence};
use crate::eval::EvalError;
use crate::explain::diagnosis::Diagnosis;
use crate::explain::difference::Difference;
use crate::explain::explainer::Subexpr;
use crate::explain::tables::plain_name;
use crate::spelling::Comparison;

/// The verdict may have come from a method that builds no DFA, so these get only so many steps.
const DFA_STEPS: u64 = 20_000_000;

impl Worksheet<'_, '_> {
    pub(super) fn comparison(
        &mut self,
        whole: Subexpr,
        comparison: Comparison,
        sides: &[Subexpr],
    ) -> Result<(), EvalError> {
        let budget = self.budget();
        let evaluator = &mut self.explainer.evaluator;
        let holds = evaluator.truth(whole.id)?;
        let terms = [evaluator.term(sides[0].id)?, evaluator.term(sides[1].id)?];
        let difference =
            Difference::between(terms.each_ref(), evaluator.witness(whole.id), budget)?;
        // Which side's extra words would count against the claim, and what no pair may then do.
        let (barred, rule) = match comparison {
            Comparison::Equal | Comparison::Unequal => {
                (None, "both states accept (*) or both reject")
            }
            Comparison::AtMost | Comparison::Less => {
                (Some(0), "the second state accepts if the first does")
            }
            Comparison::AtLeast | Comparison::Greater => {
                (Some(1), "the first state accepts if the second does")
            }
        };
        let witness = difference
            .witnesses()
            .into_iter()
            .find(|(side, _)| barred.is_none_or(|barred| barred == *side));
        let fits = budget.attempt(DFA_STEPS, || {
            Term::pair(Connective::Or, &terms[0], &terms[1]).to_dfa(budget)
        })?;
        if fits.is_none() {
            self.say(
                "Their DFAs are too large to show. The verdict comes from a search over sets of \
                 states that builds neither.",
            );
        } else {
            let dfas = self.complete_dfas(sides)?;
            match witness {
                Some((_, word)) => self.path(&dfas, sides, word)?,
                None => {
                    let pairs = dfas[0].product(Connective::And, &dfas[1], budget)?;
                    self.say(
                        "Run both side by side, and give each pair of states that some word \
                         reaches a row:",
                    );
                    self.automaton(&pairs)?;
                    self.say(format!(
                        "The table is closed, and in each of its {}, {rule}.",
                        counted(pairs.state_count(), "pair")
                    ));
                }
            }
        }
        let names = [self.explainer.name(sides[0]), self.explainer.name(sides[1])];
        if let Some((side, word)) = witness {
            self.say(format!(
                "{} accepts {} and {} rejects it.",
                names[side],
                plain_word(word),
                names[1 - side]
            ));
        }
        if comparison == Comparison::Equal && !holds {
            self.diagnosis(sides, &terms, &difference)?;
        }
        self.say(format!(
            "So {}, and {} is {holds}.",
            difference.sentence([&names[0], &names[1]]),
            self.explainer.name(whole)
        ));
        Ok(())
    }

    /// All that can be said of why the answer is wrong, of which a failed assertion shows a part.
    fn diagnosis(
        &mut self,
        sides: &[Subexpr],
        terms: &[Term; 2],
        difference: &Difference,
    ) -> Result<(), EvalError> {
        let explainer = &*self.explainer;
        let side = explainer.answer_side(sides);
        let name = explainer.name(sides[side]);
        let answer = (sides[side].id, name.clone());
        let diagnosis =
            Diagnosis::new(&explainer.evaluator, answer, side, terms.each_ref(), difference);
        let mut facts = Vec::from_iter(diagnosis.classic()?.map(|reason| reason.text));
        match diagnosis.too_few_states(&name)? {
            Some(proof) => facts.extend([proof.text].into_iter().chain(proof.details)),
            None => facts.extend(diagnosis.particular()?.map(|reason| reason.text)),
        }
        facts.extend(diagnosis.wrong_words(explainer.step.setting.notation.unwrap_or_default())?);
        facts.iter().for_each(|fact| self.say(sentence(fact)));
        Ok(())
    }

    fn headings(&self, sides: &[Subexpr]) -> Vec<String> {
        let names = sides.iter().map(|&side| self.explainer.text(side));
        ["step", "reads"].map(str::to_owned).into_iter().chain(names).collect()
    }

    fn path(
        &mut self,
        dfas: &[NamedAutomaton],
        sides: &[Subexpr],
        word: &Word,
    ) -> Result<(), EvalError> {
        let mut columns = Vec::new();
        for dfa in dfas {
            let (nfa, names) = dfa.explicit_nfa(self.budget())?;
            let states = trace(&nfa, &word[..word.len().min(MAX_ROWS)], self.budget())?.concat();
            let cell = |state| {
                plain_name(&names.name(state)) + if nfa.accepts_in(state) { " *" } else { "" }
            };
            columns.push(Vec::from_iter(states.into_iter().map(cell)));
        }
        self.say(
            "Run both side by side, breadth first. This is the shortest way to a pair of which \
             only one accepts (*):",
        );
        let row = |step| {
            step_row(word, step, columns.iter().filter_map(|column| column.get(step).cloned()))
        };
        self.table(self.headings(sides), word.len() + 1, row);
        Ok(())
    }

    pub(super) fn machine_comparison(&mut self, sides: &[Subexpr]) -> Result<(), EvalError> {
        let budget = self.budget();
        let machines = [
            self.explainer.evaluator.machine(sides[0].id)?,
            self.explainer.evaluator.machine(sides[1].id)?,
        ];
        let (pairs, input) = machines[0].compare(&machines[1], budget)?;
        let name = |side: usize, state| plain_name(machines[side].diagram.name(state));
        let Some(input) = input else {
            self.say(
                "Run both side by side. These are all the pairs of states that some input reaches:",
            );
            let row = |index: usize| {
                vec![index.to_string(), name(0, pairs[index].0), name(1, pairs[index].1)]
            };
            let header = ["pair".to_owned()].into_iter().chain(self.headings(sides).split_off(2));
            self.table(header, pairs.len(), row);
            self.say(
                "From each pair, both read the same symbols and write the same, so the machines \
                 are equal.",
            );
            return Ok(());
        };
        let runs = [machines[0].run(&input, budget)?, machines[1].run(&input, budget)?];
        let cell = |side: usize, step: usize| match runs[side].states.get(step) {
            Some(&state) => {
                format!("{} / {}", name(side, state), plain_word(&runs[side].outputs[step]))
            }
            None => "(no edge)".to_owned(),
        };
        self.say(
            "Run both side by side, breadth first. This is the shortest input on which they \
             differ, with each state and output:",
        );
        let row = |step| step_row(&input, step, [cell(0, step), cell(1, step)]);
        self.table(self.headings(sides), input.len() + 1, row);
        self.say(format!("So the machines differ on {}.", plain_word(&input)));
        Ok(())
    }
}
