//! The report of a claim that does not hold.

use super::difference::{best_word, optional};
use super::{Difference, Explainer, Hint, Mention, Run, hint, shown_word};
use crate::automata::{Connective, Machine, Symbol, SymbolSet, Term, Word};
use crate::diagnostic::{Diagnostic, Severity, brief, code, counted};
use crate::eval::{Fault, Value};
use crate::ir::{Action, Builtin, Comparison, Content, Op, Type, variable_symbol};
use crate::spelling::{self, Notation, printable};

/// Steps for each extra that a report may do without.
const EXTRA_STEPS: u64 = 50_000_000;

#[derive(Debug)]
pub struct Failure {
    pub diagnostic: Diagnostic,
    /// Of the comparison of languages that is to blame.
    pub difference: Option<Difference>,
    /// Of the comparison of machines that is to blame.
    pub outputs: Option<Outputs>,
    pub hints: Vec<Hint>,
}

/// The first input that tells two machines apart, and what each writes if it can read it.
#[derive(Debug)]
pub struct Outputs {
    pub input: Word,
    pub written: [Option<Word>; 2],
}

impl Explainer<'_> {
    /// Why the statement's value is false. Never fails, since the verdict stands without the reasons.
    pub fn failure(&mut self, with_hints: bool) -> Failure {
        let diagnostic = Diagnostic::new(Severity::Failure, "assertion", "this does not hold");
        let mut failure =
            Failure { diagnostic, difference: None, outputs: None, hints: Vec::new() };
        if let Err(fault) = self.find_reasons(&mut failure, with_hints) {
            let why = fault.into_diagnostic(self.step.span).message;
            failure
                .diagnostic
                .notes
                .push(format!("the rest of this report was left undone: {why}"));
        }
        if failure.diagnostic.labels.is_empty() {
            failure.diagnostic.labels.push((self.step.span, "this is false".to_owned()));
        }
        if let Action::Assert { message: Some(message), .. } = &self.step.action {
            let finding = std::mem::replace(&mut failure.diagnostic.message, printable(message));
            failure.diagnostic.notes.insert(0, finding);
        }
        failure
    }

    /// The innermost claim to blame, and whether it is true though it should be false.
    fn culprit(&mut self) -> Result<(Mention, bool), Fault> {
        let (mut claim, mut holds) = (self.whole(), false);
        loop {
            let operands = self.operands(claim);
            claim = match self.program().node(claim.id).op {
                Op::Not => {
                    holds = !holds;
                    operands[0]
                }
                Op::And | Op::Or if self.evaluator.truth(operands[0].id)? == holds => operands[0],
                Op::And | Op::Or => operands[1],
                _ => return Ok((claim, holds)),
            };
        }
    }

    fn find_reasons(&mut self, failure: &mut Failure, with_hints: bool) -> Result<(), Fault> {
        let (claim, holds) = self.culprit()?;
        let other_notation = self.other_notation()?;
        let with_hints = with_hints && other_notation.is_none();
        let (operands, report) = (self.operands(claim), &mut failure.diagnostic);
        if !self.step.span.contains(claim.span) {
            report.labels.push((self.step.span, "this is false".to_owned()));
        }
        report.message = format!("{} is {holds}", self.name(claim));
        let types: Vec<_> =
            operands.iter().map(|operand| self.program().node(operand.id).ty).collect();
        match (&self.program().node(claim.id).op, &types[..]) {
            (Op::Compare(_), [Type::Machine(_), _]) => self.machines(claim, &operands, failure)?,
            (Op::Compare(_), [Type::Number, _] | [Type::Word, Type::Word]) => {
                self.plain_values(&operands, failure)?
            }
            (Op::Compare(comparison), _) => {
                self.languages(claim, &operands, failure)?;
                if with_hints
                    && (*comparison, holds) == (Comparison::Equal, false)
                    && !self.is_law()
                {
                    self.add_hints(&operands, failure)?;
                }
            }
            (Op::Member, _) => {
                let (word, verb) = (
                    self.evaluator.word(operands[0].id)?,
                    if holds { "accepts" } else { "rejects" },
                );
                report.message = format!("{} {verb} {}", self.name(operands[1]), shown_word(&word));
                report.labels.push((operands[1].span, format!("{verb} it")));
                self.add_run(operands[1], &word, true, report)?;
            }
            (Op::Call(builtin), _) => self.property(claim, *builtin, holds, operands[0], report)?,
            _ => {}
        }
        if let Some(advice) = other_notation {
            failure.diagnostic.help = advice.to_owned();
        }
        Ok(())
    }

    fn plain_values(&mut self, sides: &[Mention], failure: &mut Failure) -> Result<(), Fault> {
        let mut words = Vec::new();
        for side in sides {
            let text = match self.evaluator.value(side.id)? {
                Value::Word(word) => shown_word(words.push_mut(word.to_vec())),
                Value::Number(number) => brief(&number.to_string()),
                _ => continue,
            };
            failure.diagnostic.labels.push((side.span, format!("this is {text}")));
        }
        if let Ok([left, right]) = <[Word; 2]>::try_from(words) {
            let apart = Difference {
                relation: Some(super::Relation::Incomparable),
                only: [Some(left), Some(right)],
                ..Difference::default()
            };
            failure.difference =
                Some(if apart.only[0] == apart.only[1] { Difference::equal() } else { apart });
        }
        Ok(())
    }

    fn languages(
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

    fn is_law(&self) -> bool {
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

    /// Tells how `word` runs through `side`, if that is an automaton of the user's own.
    fn add_run(
        &self,
        side: Mention,
        word: &[Symbol],
        labelled: bool,
        report: &mut Diagnostic,
    ) -> Result<(), Fault> {
        let Some(given) = self.program().as_given(side.id) else { return Ok(()) };
        let (Content::Diagram(diagram), budget) = (&given.content, self.evaluator.budget) else {
            return Ok(());
        };
        if let Some(run) = optional(EXTRA_STEPS, budget, || Run::of(diagram, word, budget))? {
            let indent = if report.notes.is_empty() { "" } else { "  " };
            report.notes.push(format!("{indent}in {}: {}", code(&given.name), run.story()));
            report.labels.extend(
                given.written.iter().filter(|_| labelled).flat_map(|written| run.labels(written)),
            );
        }
        Ok(())
    }

    fn machines(
        &mut self,
        claim: Mention,
        sides: &[Mention],
        failure: &mut Failure,
    ) -> Result<(), Fault> {
        let (names, report, budget) = (
            [self.name(sides[0]), self.name(sides[1])],
            &mut failure.diagnostic,
            self.evaluator.budget,
        );
        let Some(input) = self.evaluator.witness(claim.id).cloned() else {
            report.message = format!("{} and {} behave the same", names[0], names[1]);
            return Ok(());
        };
        report.message = format!(
            "{} and {} differ, first on the input {}",
            names[0],
            names[1],
            shown_word(&input)
        );
        let (mut written, mut places) = ([None, None], Vec::new());
        for (index, side) in sides.iter().enumerate() {
            let machine: std::sync::Arc<Machine> = self.evaluator.machine(side.id)?;
            let (outcome, run) = (
                machine.run(&input, budget)?,
                Run::through(machine.graph.clone(), &input, budget)?,
            );
            written[index] = outcome.finished.then(|| outcome.output());
            let verdict =
                written[index].as_ref().map_or("meets a missing edge".to_owned(), |output| {
                    format!("writes {}", shown_word(output))
                });
            report.notes.push(format!("{} {verdict}: {}", names[index], run.path()));
            report.labels.push((side.span, brief(&verdict)));
            places.extend(
                self.program()
                    .as_given(side.id)
                    .and_then(|given| given.written.as_ref())
                    .map(|block| run.labels(block)),
            );
        }
        report.labels.extend(places.concat());
        failure.outputs = Some(Outputs { input, written });
        Ok(())
    }

    fn property(
        &mut self,
        claim: Mention,
        builtin: Builtin,
        holds: bool,
        subject: Mention,
        report: &mut Diagnostic,
    ) -> Result<(), Fault> {
        let (name, budget) = (self.name(subject), self.evaluator.budget);
        match (builtin, holds) {
            (Builtin::Empty | Builtin::Universal, false) => {
                let (mut words, mut verb) = (self.evaluator.term(subject.id)?, "accepts");
                if builtin == Builtin::Universal {
                    let all = Term::everything(
                        &self.program().node(subject.id).alphabet.symbols,
                        budget,
                    )?;
                    (words, verb) = (Term::pair(Connective::Minus, &all, &words), "rejects");
                }
                let word = best_word(&words, self.evaluator.witness(claim.id), budget)?
                    .0
                    .unwrap_or_default();
                report.message =
                    format!("{name} is not {}: it {verb} {}", builtin.name(), shown_word(&word));
                report
                    .labels
                    .push((subject.span, format!("{verb} {}", brief(&spelling::word(&word)))));
                self.add_run(subject, &word, true, report)?;
            }
            (Builtin::Finite, false) => {
                report.message = format!("{name} has infinitely many words")
            }
            (Builtin::Minimal, false) => {
                report.message = format!(
                    "{name} is not minimal: a state is unreachable, or two accept the same words"
                );
                let own = counted(self.evaluator.diagram(subject.id)?.state_count(), "state");
                report.labels.push((subject.span, format!("has {own}")));
                report.help = format!("`explain minimize({})` shows which", name.trim_matches('`'));
            }
            _ => {}
        }
        Ok(())
    }

    fn add_hints(&mut self, sides: &[Mention], failure: &mut Failure) -> Result<(), Fault> {
        for (side, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            // A regex beside an automaton that can be mended is most likely the specification.
            if failure.hints.is_empty() || self.program().node(side.id).ty.is_automaton() {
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

    /// The advice to give if the claim would hold with its regexes read the other way.
    fn other_notation(&self) -> Result<Option<&'static str>, Fault> {
        let two_ways = |id| match &self.program().node(id).op {
            Op::Regex(literal) if literal.other_reading.is_some() => Some(literal.notation),
            _ => None,
        };
        let advice = match self
            .program()
            .reachable([self.step.value])
            .into_iter()
            .find_map(two_ways)
        {
            None => return Ok(None),
            Some(Notation::Unix) => {
                "it holds after a line `notation textbook`, where `+` is union and `.` is concatenation"
            }
            Some(Notation::Textbook) => {
                "it holds after a line `notation unix`, where `+` is one or more and `.` is any symbol"
            }
        };
        let holds = || Ok(self.evaluator.holds_in_other_notation(self.step.value).unwrap_or(false));
        Ok((optional(EXTRA_STEPS, self.evaluator.budget, holds)? == Some(true)).then_some(advice))
    }
}
