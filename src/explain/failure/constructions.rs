//! A failed `follows`.

use crate::automata::follows::check_table;
use crate::diagnostic::{Diagnostic, Note, counted};
use crate::eval::EvalError;
use crate::explain::explainer::{Explainer, Subexpr};
use crate::explain::wrong_cell::{describe, reason, span_of, unmerged};

impl Explainer<'_> {
    pub(super) fn construction(
        &mut self,
        sides: &[Subexpr],
        report: &mut Diagnostic,
    ) -> Result<(), EvalError> {
        let budget = self.evaluator.budget;
        let automaton = self.evaluator.automaton(sides[0].id)?;
        let given = automaton.to_diagram(budget)?;
        let wanted = self.evaluator.construction(sides[1].id)?;
        let check = check_table(&given, &wanted, budget)?;
        let Some(wrong) = &check.first_wrong else { return Ok(()) };
        let cell = describe(wrong, &given, &check);
        let construction = self.name(sides[1]);
        report.help.text = format!("to see all the steps: explain {}", self.text(sides[1]));
        if let Some(twins) = unmerged(&automaton, &wanted, budget)? {
            report.message =
                format!("{} does not follow {construction}: {twins}", self.name(sides[0]));
            report
                .add_label(sides[0].span, format!("has {}", counted(given.states.len(), "state")));
            return Ok(());
        }
        report.message = format!(
            "{} does not follow {construction}: {} {}",
            self.name(sides[0]),
            cell.place,
            cell.remedy
        );
        report.add_label(
            sides[0].span,
            format!("{} of {} right", check.written_right, counted(check.written_cells, "cell")),
        );
        report.notes.extend(reason(&given, &wanted, &check, budget)?.map(Note::from));
        report
            .notes
            .extend(cell.form.map(|form| format!("the nearest standard form is {form}").into()));
        if let Some(layout) =
            self.program().as_constant(sides[0].id).and_then(|constant| constant.layout.as_ref())
        {
            report.add_label(
                span_of(wrong, &given, layout),
                format!("the first wrong cell: it {}", cell.remedy),
            );
        }
        Ok(())
    }
}
