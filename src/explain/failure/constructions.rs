//! A failed `follows`.

use crate::diagnostic::{Diagnostic, Note, counted};
use crate::eval::EvalError;
use crate::explain::explainer::{Explainer, Subexpr};
use crate::explain::wrong_cell::TableReport;

impl Explainer<'_> {
    pub(super) fn construction(
        &mut self,
        sides: &[Subexpr],
        report: &mut Diagnostic,
    ) -> Result<(), EvalError> {
        let automaton = self.evaluator.automaton(sides[0].id)?;
        let wanted = self.evaluator.construction(sides[1].id)?;
        let Some(table) = TableReport::of(&automaton, &wanted, self.evaluator.budget)? else {
            return Ok(());
        };
        let lead = format!("{} does not follow {}", self.name(sides[0]), self.name(sides[1]));
        report.help.text = format!("to see all the steps: explain {}", self.text(sides[1]));
        if let Some(twins) = table.unmerged {
            report.message = format!("{lead}: {twins}");
            let states = counted(table.given.states.len(), "state");
            report.add_label(sides[0].span, format!("has {states}"));
            return Ok(());
        }
        report.message = format!("{lead}: {} {}", table.place, table.remedy);
        report.add_label(sides[0].span, format!("{} right", table.count));
        let constant = self.program().as_constant(sides[0].id);
        if let Some(layout) = constant.and_then(|constant| constant.layout.as_ref()) {
            let label = format!("the first wrong cell: it {}", table.remedy);
            report.add_label(table.span_in(layout), label);
        }
        let form = table.form.map(|form| format!("the nearest standard form is {form}"));
        report.notes.extend(table.reason.into_iter().chain(form).map(Note::from));
        Ok(())
    }
}
