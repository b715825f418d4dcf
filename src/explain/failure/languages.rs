//! Failed comparisons of languages.

use super::Failure;
use super::reasons::Labels;
use crate::automata::repair::RepairScope;
use crate::automata::{Symbol, SymbolSet, Word};
use crate::diagnostic::{Note, brief_word};
use crate::eval::EvalError;
use crate::explain::diagnosis::{Diagnosis, Reason};
use crate::explain::difference::Difference;
use crate::explain::explainer::{Explainer, Subexpr};
use crate::explain::repairs::{Hint, HintSearch};
use crate::explain::runs::{shown_word, verb_for};
use crate::ir::{Action, Op, variable_symbol};
use crate::spelling;
use crate::spelling::Comparison;
use std::cmp::Reverse;

/// A few hundredths of a second, since every failed `==` pays for it.
const REPAIR_SCOPE: RepairScope = RepairScope { may_branch: true, max_edits: 2, steps: 12_000_000 };

impl Failure {
    pub(super) fn add_reason(&mut self, reason: Reason) {
        self.diagnostic.add_note(reason.text);
        self.diagnostic.labels.extend(reason.label);
    }

    pub(super) fn add_hint(&mut self, hint: Hint) {
        *self.diagnostic.help = hint.help.clone();
        self.diagnostic.labels.extend(hint.labels.iter().cloned());
        self.hint = Some(hint);
    }
}

impl Explainer<'_> {
    /// With `wants_advice`, the answer is labelled where it is wrong, and not where a run ends.
    pub(super) fn languages(
        &mut self,
        claim: Subexpr,
        sides: &[Subexpr],
        wants_advice: bool,
        failure: &mut Failure,
    ) -> Result<(), EvalError> {
        let is_equality = matches!(
            self.program().node(claim.id).op,
            Op::Compare(Comparison::Equal | Comparison::Unequal)
        );
        let known = self.evaluator.witness(claim.id).cloned();
        let (left, right, budget) = (sides[0].id, sides[1].id, self.evaluator.budget);
        let evaluator = &mut self.evaluator;
        let mut difference = if known.is_none() && is_equality {
            Difference::equal()
        } else if evaluator.is_described(left)? || evaluator.is_described(right)? {
            Difference::between_descriptions(
                [&evaluator.description(left)?, &evaluator.description(right)?],
                known.as_ref(),
                budget,
            )?
        } else {
            Difference::between(
                [&evaluator.term(left)?, &evaluator.term(right)?],
                known.as_ref(),
                budget,
            )?
        };
        let report = &mut failure.diagnostic;
        let names = [self.name(sides[0]), self.name(sides[1])];
        let names = names.each_ref().map(String::as_str);
        report.notes.extend(self.instantiate_law(&mut difference).map(Note::from));
        report.message = difference.sentence(names);
        let mut witnesses = difference.witnesses();
        // Only one of the two words breaks an inclusion, and it comes first.
        match self.program().node(claim.id).op {
            Op::Compare(Comparison::AtMost | Comparison::Less) => {
                witnesses.sort_by_key(|&(holder, _)| holder)
            }
            Op::Compare(Comparison::AtLeast | Comparison::Greater) => {
                witnesses.sort_by_key(|&(holder, _)| Reverse(holder))
            }
            _ => {}
        }
        for (side, mention) in sides.iter().enumerate() {
            let verdict = |&(holder, word): &(usize, &Word)| {
                format!("{} {}", verb_for(holder == side), brief_word(word))
            };
            let verdicts: Vec<_> = witnesses.iter().map(verdict).collect();
            report.add_label(
                mention.span,
                if verdicts.is_empty() { "the same words".to_owned() } else { verdicts.join(", ") },
            );
        }
        failure.difference = Some(difference.clone());
        let answer = self.answer_side(sides);
        for (index, &(holder, word)) in witnesses.iter().enumerate() {
            let which = if difference.unsettled[holder] { "a word" } else { "the shortest word" };
            report.add_note(format!(
                "{which} in {} but not in {}: {}",
                names[holder],
                names[1 - holder],
                shown_word(word)
            ));
            for (side, &mention) in sides.iter().enumerate() {
                let labels = match index {
                    0 if side == answer && !wants_advice => Labels::All,
                    0 => Labels::OfClaims,
                    _ => Labels::None,
                };
                // The reference is told of only where it is in words, as a claim is.
                if side == answer || self.rank(mention) == 0 {
                    self.add_story(mention, word, labels, report)?;
                }
            }
        }
        report.notes.extend(difference.left_undone(names).into_iter().map(Note::from));
        if let Some((_, word)) =
            witnesses.first().filter(|(_, word)| word.len() <= 20 && !self.is_law())
        {
            report.help.text = format!(
                "to follow it step by step: explain {} in {}",
                spelling::word(word),
                self.text(sides[answer])
            );
        }
        if wants_advice {
            self.advise(sides, &difference, failure)?;
        }
        Ok(())
    }

    pub(super) fn is_law(&self) -> bool {
        matches!(&self.step.action, Action::Assert { variables, .. } if !variables.is_empty())
    }

    /// Gives each variable of a law a letter that the law does not mention, and says which.
    fn instantiate_law(&self, difference: &mut Difference) -> Option<String> {
        let Action::Assert { variables, .. } = &self.step.action else { return None };
        let nodes = self
            .program()
            .reachable([self.step.value])
            .into_iter()
            .map(|id| self.program().node(id));
        let sets: Vec<_> = nodes.filter_map(|node| node.mentioned_symbols()).collect();
        let taken = SymbolSet::union_of(&sets);
        let letters = ('a'..='z')
            .map(Symbol::Char)
            .chain((1..).map(|number| Symbol::new(&format!("x{number}"))));
        let mut values = Vec::new();
        for (variable, letter) in
            variables.iter().zip(letters.filter(|letter| !taken.contains(letter)))
        {
            let symbols = difference.only.iter_mut().flatten().flatten();
            symbols
                .filter(|symbol| **symbol == variable_symbol(variable))
                .for_each(|symbol| *symbol = letter.clone());
            values.push(format!("{variable} = {{{}}}", spelling::word(&[letter])));
        }
        (!values.is_empty()).then(|| format!("the law fails for {}", values.join(", ")))
    }

    fn rank(&self, side: Subexpr) -> u8 {
        let node = self.program().node(self.program().unwidened(side.id));
        match node.op {
            Op::Constant(_) if node.ty.is_automaton() => 2,
            Op::Constant(_) | Op::Regex(_) => 1,
            _ => 0,
        }
    }

    /// The answer is the side that is a written or loaded automaton, else the one that is a regex,
    /// grammar or machine; between equals, the left. The other is the reference.
    pub(in crate::explain) fn answer_side(&self, sides: &[Subexpr]) -> usize {
        usize::from(self.rank(sides[1]) > self.rank(sides[0]))
    }

    /// Whether an edit of the answer would change the reference too, since that is made from it.
    pub(in crate::explain) fn is_made_from(&self, reference: Subexpr, answer: Subexpr) -> bool {
        self.program().reachable([reference.id]).contains(&self.program().unwidened(answer.id))
    }

    /// Adds a repair if there is one, and otherwise says why the answer is wrong.
    fn advise(
        &mut self,
        sides: &[Subexpr],
        difference: &Difference,
        failure: &mut Failure,
    ) -> Result<(), EvalError> {
        let side = self.answer_side(sides);
        let (answer, reference) = (sides[side], sides[1 - side]);
        if self.is_made_from(reference, answer)
            || self.evaluator.is_described(reference.id)?
            || self.evaluator.is_described(answer.id)?
        {
            return Ok(());
        }
        let terms = [self.evaluator.term(sides[0].id)?, self.evaluator.term(sides[1].id)?];
        let name = self.name(answer);
        let notation = self.step.setting.notation;
        let (sources, budget, wanted) = (self.sources, self.evaluator.budget, &terms[1 - side]);
        let search = HintSearch {
            sources,
            budget,
            wanted,
            scope: REPAIR_SCOPE,
            wants_advice: true,
            notation,
        };
        let hint = search.repairs(&mut self.evaluator, answer.id, answer.span)?.hint;
        let diagnosis = Diagnosis::new(
            &self.evaluator,
            (answer.id, name.clone()),
            side,
            terms.each_ref(),
            difference,
        );
        let too_few = diagnosis.too_few_states(&name)?;
        let classic = diagnosis.classic()?;
        let needs_reason = classic.is_none() && hint.is_none();
        classic.into_iter().for_each(|reason| failure.add_reason(reason));
        match too_few {
            Some(proof) => failure.diagnostic.add_note(proof),
            None if needs_reason => {
                diagnosis.particular()?.into_iter().for_each(|reason| failure.add_reason(reason))
            }
            None => {}
        }
        if needs_reason {
            let words = diagnosis.wrong_words(notation.unwrap_or_default())?;
            failure.diagnostic.notes.extend(words.map(Note::from));
        }
        hint.into_iter().for_each(|hint| failure.add_hint(hint));
        Ok(())
    }
}
