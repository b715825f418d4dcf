//! Failed comparisons of languages.

use super::Failure;
use crate::automata::{Symbol, SymbolSet, Word};
use crate::diagnostic::brief;
use crate::eval::Fault;
use crate::explain::{Difference, Explainer, Hint, Mention, hint, shown_word};
use crate::ir::{Action, Comparison, Op, variable_symbol};
use crate::spelling;

impl Explainer<'_> {
    pub(super) fn languages(
        &mut self,
        claim: Mention,
        sides: &[Mention],
        failure: &mut Failure,
    ) -> Result<(), Fault> {
        let terms = [self.evaluator.term(sides[0].id)?, self.evaluator.term(sides[1].id)?];
        let is_equality = matches!(
            self.program().node(claim.id).op,
            Op::Compare(Comparison::Equal | Comparison::Unequal)
        );
        let mut difference = match self.evaluator.witness(claim.id) {
            None if is_equality => Difference::equal(),
            known => Difference::between(terms.each_ref(), known, self.evaluator.budget)?,
        };
        let (names, report) = ([self.name(sides[0]), self.name(sides[1])], &mut failure.diagnostic);
        let names = names.each_ref().map(String::as_str);
        report.notes.extend(self.instantiate_law(&mut difference));
        report.message = difference.sentence(names);
        let witnesses = difference.witnesses();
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
            report.notes.push(format!(
                "{which} in {} but not in {}: {}",
                names[holder],
                names[1 - holder],
                shown_word(word)
            ));
            sides.iter().try_for_each(|&side| self.add_run(side, word, index == 0, report))?;
        }
        report.notes.extend(difference.left_undone(names));
        if let Some((_, word)) =
            witnesses.first().filter(|(_, word)| word.len() <= 20 && !self.is_law())
        {
            report.help = format!(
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

    pub(super) fn add_hints(
        &mut self,
        sides: &[Mention],
        failure: &mut Failure,
    ) -> Result<(), Fault> {
        for (side, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            // A regex beside an automaton that can be mended is most likely the specification.
            let is_worth_trying =
                failure.hints.is_empty() || self.program().node(side.id).ty.is_automaton();
            // An edit would change the other side too, if that is made from this one.
            if is_worth_trying
                && !self
                    .program()
                    .reachable([other.id])
                    .contains(&self.program().unwidened(side.id))
            {
                let wanted = self.evaluator.term(other.id)?;
                failure.hints.extend(hint(
                    &mut self.evaluator,
                    self.sources,
                    (side.id, side.span),
                    &wanted,
                    Hint::FOR_SCRIPTS,
                )?);
            }
        }
        failure.hints.sort_by_key(|hint| hint.edits);
        if let Some(best) = failure.hints.first() {
            failure.diagnostic.help = best.advice.clone();
            for (span, text) in &best.labels {
                match failure.diagnostic.labels.iter_mut().skip(2).find(|label| label.0 == *span) {
                    Some(label) => label.1 += &format!("; {text}"),
                    None => failure.diagnostic.labels.push((*span, text.clone())),
                }
            }
        }
        Ok(())
    }
}
