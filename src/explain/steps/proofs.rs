//! Proofs that a language is not regular, laid out as a student should write them.

use super::worksheet::Worksheet;
use crate::automata::descriptions::Description;
use crate::automata::proofs::{
    FoolingSet, Proof, ProofVerdict, PumpingProof, Regularity, word_for,
};
use crate::diagnostic::backticked;
use crate::eval::{CheckedProof, EvalError};
use crate::explain::document::{Block, Table};
use crate::explain::explainer::Subexpr;
use crate::explain::flaws::{flaw_report, short_word};
use crate::ir::Closure;
use crate::spelling;

/// The pumping length, and the largest index, of the cases that are shown.
const SHOWN_VALUE: usize = 3;

impl Worksheet<'_, '_> {
    fn cases<const N: usize>(&mut self, header: [&str; N], rows: Vec<Vec<String>>, stubs: usize) {
        self.blocks.push(Block::Table(Table { stubs, ..Table::of_rows(header, rows) }));
    }

    fn pumping_argument(
        &mut self,
        checked: &CheckedProof,
        proof: &PumpingProof,
        name: &str,
    ) -> Result<(), EvalError> {
        let (p, word) = (&checked.block.variables[0], backticked(&checked.block.patterns[0]));
        self.say(format!("Let {p} be the length that the pumping lemma gives for {name}."));
        self.say(format!("Take the word {word}. It is in {name}, and has at least {p} symbols."));
        self.say(format!("Let xyz be any split of it with |xy| ≤ {p} and y not empty."));
        let pumped = Vec::from_iter(proof.counts.iter().map(|count| format!("`x y^{count} z`")));
        self.say(format!(
            "Then {} is not in {name}. For {p} = {SHOWN_VALUE}, these are all the splits:",
            pumped.join(" or ")
        ));
        let (language, budget) = (&checked.language, self.budget());
        let word =
            word_for(&proof.word, &[SHOWN_VALUE], &language.alphabet, budget)?.unwrap_or_default();
        let mut rows = Vec::new();
        for (x, y) in PumpingProof::all_splits(SHOWN_VALUE).filter(|(x, y)| x + y <= word.len()) {
            for &count in &proof.counts {
                let pumped = PumpingProof::pumped(&word, x, y, count)?;
                if !language.accepts(&pumped, budget)? {
                    let parts = [&word[..x], &word[x..x + y], &word[x + y..]].map(short_word);
                    rows.push([&parts[..], &[count.to_string(), short_word(&pumped)]].concat());
                    break;
                }
            }
        }
        self.cases(["x", "y", "z", "copies", "not in it"], rows, 3);
        self.say("But the lemma says that for some split, every number of copies gives a word of the language.");
        Ok(())
    }

    fn fooling_argument(
        &mut self,
        set: &FoolingSet,
        language: &Description,
        texts: [&str; 5],
    ) -> Result<(), EvalError> {
        let [name, i, j, words, suffix] = texts;
        let [words, suffix] = [words, suffix].map(backticked);
        self.say(format!(
            "Take the words {words}, one for each {i} ≥ 0. Take any two of them, for {i} < {j}."
        ));
        self.say(format!(
            "The suffix {suffix} puts just one of the two into {name}. These are the first pairs:"
        ));
        let mut rows = Vec::new();
        for (first, second) in
            (1..=SHOWN_VALUE).flat_map(|second| (0..second).map(move |first| (first, second)))
        {
            let Some([left, right, suffix]) =
                set.instance(first, second, language, self.budget())?
            else {
                continue;
            };
            let mut joined = [left, right].map(|word| [word, suffix.clone()].concat());
            if !language.accepts(&joined[0], self.budget())? {
                joined.reverse();
            }
            let indices = [first, second].map(|index| index.to_string());
            rows.push([indices, joined.map(|word| short_word(&word))].concat());
        }
        self.cases([i, j, "in it", "not in it"], rows, 2);
        self.say("So no two of the words can lead to one state of a DFA, which would need infinitely many.");
        Ok(())
    }

    pub(super) fn proof(&mut self, proof: Subexpr, language: Subexpr) -> Result<(), EvalError> {
        let description = self.explainer.evaluator.description(language.id)?;
        let checked = self.explainer.evaluator.checked_proof(proof.id, &description)?;
        if let ProofVerdict::Refuted(flaw) = &checked.verdict {
            let report = flaw_report(&checked, flaw)?;
            self.say(format!("This is not a proof: {}.", report.finding));
            report.details.iter().for_each(|detail| self.say(format!("Here {detail}.")));
            return Ok(());
        }
        let original = self.explainer.name(language);
        self.say(format!("Suppose that {original} is regular."));
        let mut name = original.clone();
        for (index, closure) in checked.block.closures.iter().enumerate() {
            let next = format!("`K{}`", index + 1);
            self.say(match closure {
                Closure::Complement => format!("Then so is {next}, the complement of {name}."),
                Closure::Intersect(other) => format!(
                    "Then so is {next}, the intersection of {name} with the regular {}.",
                    backticked(other)
                ),
            });
            name = next;
        }
        let (variables, patterns) = (&checked.block.variables, &checked.block.patterns);
        match &checked.proof {
            Proof::Pumping(pumping) => self.pumping_argument(&checked, pumping, &name)?,
            Proof::Fooling(set) => self.fooling_argument(
                set,
                &checked.language,
                [&name, &variables[0], &variables[1], &patterns[0], &patterns[1]],
            )?,
        }
        self.conclude(&original);
        Ok(())
    }

    fn conclude(&mut self, name: &str) {
        self.say(format!("That is a contradiction, so {name} is not regular."));
        self.say("(`fa` proved each step for all values. In your own proof, say why the words are in the language or not.)");
    }

    pub(super) fn regularity(&mut self, language: Subexpr) -> Result<(), EvalError> {
        let name = self.explainer.name(language);
        let Regularity::NotRegular(set) = self.explainer.evaluator.regularity(language.id)? else {
            self.say(format!("{name} is regular, since it has this DFA:"));
            let dfa = self.explainer.evaluator.minimal_dfa(language.id)?;
            return self.automaton(&dfa);
        };
        self.say(format!("Suppose that {name} is regular."));
        let description = self.explainer.evaluator.description(language.id)?;
        let [words, suffix] = [&set.words, &set.suffix].map(spelling::pattern);
        self.fooling_argument(&set, &description, [&name, "i", "j", &words, &suffix])?;
        self.conclude(&name);
        Ok(())
    }
}
