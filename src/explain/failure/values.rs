//! Failed comparisons of machines, numbers and words.

use super::{Failure, Outputs};
use crate::automata::Word;
use crate::diagnostic::brief;
use crate::eval::{EvalError, Value};
use crate::explain::diagnosis::machine_reason;
use crate::explain::difference::{Difference, Relation};
use crate::explain::explainer::{Explainer, Subexpr};
use crate::explain::repairs::machine_hint;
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
            failure.diagnostic.add_label(side.span, format!("this is {text}"));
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
        wants_advice: bool,
        failure: &mut Failure,
    ) -> Result<(), EvalError> {
        let answer = self.answer_side(sides);
        let constant = self.program().as_constant(sides[answer].id);
        let layout = constant.and_then(|constant| constant.layout.as_ref());
        let wants_advice = wants_advice && !self.is_made_from(sides[1 - answer], sides[answer]);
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
        let mut end_label = None;
        for (index, side) in sides.iter().enumerate() {
            let machine = self.evaluator.machine(side.id)?;
            let outcome = machine.run(&input, budget)?;
            let run = Run::through(machine.diagram.clone(), &input, budget)?;
            written[index] = outcome.finished.then(|| outcome.output());
            let verdict =
                written[index].as_ref().map_or("meets a missing edge".to_owned(), |output| {
                    format!("writes {}", shown_word(output))
                });
            report.add_note(format!("{} {verdict}: {}", names[index], run.path()));
            report.add_label(side.span, brief(&verdict));
            if index == answer {
                end_label = layout.and_then(|layout| run.end_label(layout));
            }
        }
        failure.outputs = Some(Outputs { input: input.clone(), written });
        if let Some(constant) = constant.filter(|_| wants_advice) {
            let wanted = self.evaluator.machine(sides[1 - answer].id)?;
            if let Some(hint) = machine_hint(constant, &wanted, false, self.sources, budget)? {
                failure.add_hint(hint);
                return Ok(());
            }
            let given = self.evaluator.machine(sides[answer].id)?;
            if let Some(reason) = machine_reason(&given, layout, &wanted, &input, budget)? {
                end_label = end_label.filter(|_| reason.label.is_none());
                failure.add_reason(reason);
            }
        }
        failure.diagnostic.labels.extend(end_label);
        failure.diagnostic.help.text =
            format!("to follow it step by step: explain {}", self.text(claim));
        Ok(())
    }
}
