//! Failed comparisons of machines, numbers and words.

use super::{Failure, Outputs};
use crate::automata::Word;
use crate::diagnostic::brief;
use crate::eval::{EvalError, Value};
use crate::explain::difference::{Difference, Relation};
use crate::explain::explainer::{Explainer, Subexpr};
use crate::explain::runs::{Run, shown_word};

impl Explainer<'_> {
    pub(super) fn plain_values(
        &mut self,
        sides: &[Subexpr],
        failure: &mut Failure,
    ) -> Result<(), EvalError> {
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
        claim: Subexpr,
        sides: &[Subexpr],
        failure: &mut Failure,
    ) -> Result<(), EvalError> {
        let names = [self.name(sides[0]), self.name(sides[1])];
        let report = &mut failure.diagnostic;
        let budget = self.evaluator.budget;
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
        let mut written = [None, None];
        let mut places = Vec::new();
        for (index, side) in sides.iter().enumerate() {
            let machine = self.evaluator.machine(side.id)?;
            let outcome = machine.run(&input, budget)?;
            let run = Run::through(machine.diagram.clone(), &input, budget)?;
            written[index] = outcome.finished.then(|| outcome.output());
            let verdict =
                written[index].as_ref().map_or("meets a missing edge".to_owned(), |output| {
                    format!("writes {}", shown_word(output))
                });
            report.notes.push(format!("{} {verdict}: {}", names[index], run.path()).into());
            report.labels.push((side.span, brief(&verdict)));
            places.extend(
                self.program()
                    .as_constant(side.id)
                    .and_then(|given| given.layout.as_ref())
                    .map(|block| run.labels(block)),
            );
        }
        report.labels.extend(places.concat());
        failure.outputs = Some(Outputs { input, written });
        Ok(())
    }
}
