//! Failed claims about machines, numbers, words and single languages.

use super::{Failure, Outputs};
use crate::automata::{Connective, Term, Word};
use crate::diagnostic::{Diagnostic, brief, counted};
use crate::eval::{Fault, Value};
use crate::explain::Relation;
use crate::explain::difference::best_word;
use crate::explain::{Difference, Explainer, Mention, Run, shown_word};
use crate::ir::Builtin;
use crate::spelling;

impl Explainer<'_> {
    pub(super) fn plain_values(
        &mut self,
        sides: &[Mention],
        failure: &mut Failure,
    ) -> Result<(), Fault> {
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
                relation: Some(Relation::Incomparable),
                only: [Some(left), Some(right)],
                ..Difference::default()
            };
            failure.difference =
                Some(if apart.only[0] == apart.only[1] { Difference::equal() } else { apart });
        }
        Ok(())
    }

    pub(super) fn machines(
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
            let machine = self.evaluator.machine(side.id)?;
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

    pub(super) fn property(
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
}
