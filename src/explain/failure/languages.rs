//! Failed comparisons of languages.

use super::Failure;
use crate::automata::repair::RepairScope;
use crate::automata::{Symbol, SymbolSet, Word};
use crate::diagnostic::{Note, brief};
use crate::eval::EvalError;
use crate::explain::difference::Difference;
use crate::explain::explainer::{Explainer, Subexpr};
use crate::explain::repairs::{HintSearch, too_few_states};
use crate::explain::runs::shown_word;
use crate::ir::{Action, Op, variable_symbol};
use crate::spelling;
use crate::spelling::Comparison;
use std::cmp::Reverse;

/// A few hundredths of a second, since every failed `==` pays for it.
const REPAIR_SCOPE: RepairScope = RepairScope { may_branch: true, max_edits: 3, steps: 12_000_000 };

impl Explainer<'_> {
    pub(super) fn languages(
        &mut self,
        claim: Subexpr,
        sides: &[Subexpr],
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
                format!(
                    "{} {}",
                    if holder == side { "accepts" } else { "rejects" },
                    brief(&spelling::word(word))
                )
            };
            let verdicts: Vec<_> = witnesses.iter().map(verdict).collect();
            report.labels.push((
                mention.span,
                if verdicts.is_empty() { "the same words".to_owned() } else { verdicts.join(", ") },
            ));
        }
        failure.difference = Some(difference.clone());
        for (index, &(holder, word)) in witnesses.iter().enumerate() {
            let which = if difference.unsettled[holder] { "a word" } else { "the shortest word" };
            report.notes.push(
                format!(
                    "{which} in {} but not in {}: {}",
                    names[holder],
                    names[1 - holder],
                    shown_word(word)
                )
                .into(),
            );
            sides.iter().try_for_each(|&side| self.add_story(side, word, index == 0, report))?;
        }
        report.notes.extend(difference.left_undone(names).into_iter().map(Note::from));
        if let Some((_, word)) =
            witnesses.first().filter(|(_, word)| word.len() <= 20 && !self.is_law())
        {
            report.help.text = format!(
                "to follow it step by step: explain {} in {}",
                spelling::word(word),
                names[0].trim_matches('`')
            );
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

    /// The answer is the side that is a written or loaded automaton, else the one that is a regex;
    /// between equals, the left. The other is the reference.
    fn answer_and_reference(&self, sides: &[Subexpr]) -> (Subexpr, Subexpr) {
        let program = self.program();
        let rank = |side: Subexpr| {
            let node = program.node(program.unwidened(side.id));
            match node.op {
                Op::Constant(_) if node.ty.is_automaton() => 2,
                Op::Constant(_) | Op::Regex(_) => 1,
                _ => 0,
            }
        };
        if rank(sides[1]) > rank(sides[0]) { (sides[1], sides[0]) } else { (sides[0], sides[1]) }
    }

    pub(super) fn add_hint(
        &mut self,
        sides: &[Subexpr],
        failure: &mut Failure,
    ) -> Result<(), EvalError> {
        let (answer, reference) = self.answer_and_reference(sides);
        // An edit would change the reference too, if that is made from the answer.
        if self.program().reachable([reference.id]).contains(&self.program().unwidened(answer.id)) {
            return Ok(());
        }
        if self.evaluator.is_described(reference.id)? {
            return Ok(());
        }
        let wanted = self.evaluator.term(reference.id)?;
        let report = &mut failure.diagnostic;
        if let Some(constant) = self.program().as_constant(answer.id) {
            report.notes.extend(too_few_states(
                constant,
                &self.name(answer),
                &wanted,
                self.evaluator.budget,
            )?);
        }
        let search = HintSearch { sources: self.sources, scope: REPAIR_SCOPE, wants_advice: true };
        let Some(hint) = search.hint(&mut self.evaluator, answer.id, answer.span, &wanted)? else {
            return Ok(());
        };
        *report.help = hint.help.clone();
        for (span, text) in &hint.labels {
            match report.labels.iter_mut().skip(sides.len()).find(|(labelled, _)| labelled == span)
            {
                Some((_, label)) => *label += &format!("; {text}"),
                None => report.labels.push((*span, text.clone())),
            }
        }
        failure.hint = Some(hint);
        Ok(())
    }
}
