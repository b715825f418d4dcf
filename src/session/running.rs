//! Running the steps of a script.

use super::Session;
use super::export::{export, warning_about};
use super::readings::Retrial;
use super::scripts::{Mode, Script};
use super::sink::{Execution, Sink, Tally, Verdict};
use crate::automata::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic, MAX_DIAGNOSTICS};
use crate::eval::{EvalError, Memo};
use crate::explain::{Explainer, Failure, Relation};
use crate::formats::format_to_write;
use crate::ir::{Action, Op, Step, Type};

use crate::source::Span;
use crate::spelling::{Comparison, is_bare};
use crate::syntax::ast::Statement;
use std::ops::ControlFlow;
use std::path::Path;

/// Only the first failures of a script are tried under other readings.
const MAX_RETRIED_FAILURES: usize = 20;

/// A step, and what is known of the script round it.
#[derive(Clone, Copy)]
pub(super) struct StepToRun<'a> {
    pub step: &'a Step,
    pub mode: Mode,
    /// How to try the script under another reading, and this step's place in it.
    pub retrial: Option<(&'a Retrial, usize)>,
}

impl<'a> StepToRun<'a> {
    pub fn alone(step: &'a Step) -> StepToRun<'a> {
        StepToRun { step, mode: Mode::Script, retrial: None }
    }
}

impl Session {
    /// Nothing runs unless the whole script passes its checks.
    pub(crate) fn run_script(&mut self, script: &Script, mode: Mode, sink: &mut dyn Sink) -> Tally {
        let before = self.scope.clone();
        let mut execution = Execution::new(self.budget(), sink);
        execution.sink.begin(self.sources().whole(script.source), self.sources());
        let (parsed, mut unit) = self.compile(script, mode, &execution.budget);
        let is_checked = unit.is_sound();
        if is_checked && unit.reads_own_output {
            self.scope = before.clone();
            _ = self.run_in_stages(script, mode, &parsed.statements, &mut execution);
        } else {
            drop(parsed);
            execution.emit(unit.diagnostics.take(), self.sources());
            let retrial = (!unit.doubts.is_empty()).then(|| Retrial {
                script: script.clone(),
                mode,
                scope: before.clone(),
                doubts: unit.doubts,
                references: unit.references.into_iter().collect(),
            });
            let steps = if is_checked { &unit.steps[..] } else { &[] };
            _ = steps.iter().enumerate().try_for_each(|(index, step)| {
                let retrial = retrial.as_ref().map(|retrial| (retrial, index));
                self.run_step(StepToRun { step, mode, retrial }, &mut execution)
            });
        }
        if !is_checked || execution.tally.errors > 0 {
            self.scope = before;
        }
        execution.tally
    }

    /// Lowers each statement just before it runs, since it may load what an earlier one saved.
    fn run_in_stages(
        &mut self,
        script: &Script,
        mode: Mode,
        statements: &[Statement],
        execution: &mut Execution,
    ) -> ControlFlow<()> {
        let mut unit = self.new_unit(script, mode);
        self.lowerer(&mut unit, &execution.budget).script(statements, |_, _| false);
        for statement in statements {
            self.lowerer(&mut unit, &execution.budget)
                .script(std::slice::from_ref(statement), |_, _| true);
            execution.emit(unit.diagnostics.take(), self.sources());
            if !unit.is_sound() {
                return ControlFlow::Break(());
            }
            for step in &std::mem::take(&mut unit.steps) {
                let stops = execution.tally.stops();
                self.run_step(StepToRun { step, mode, retrial: None }, execution)?;
                if matches!(step.action, Action::Save { .. }) {
                    // A later `load` would read a stale file.
                    if execution.tally.stops() > stops {
                        return ControlFlow::Break(());
                    }
                    unit.forget_files();
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// An error or a limit costs only its own statement, unless time is up or there are too many.
    pub(super) fn run_step(
        &mut self,
        work: StepToRun,
        execution: &mut Execution,
    ) -> ControlFlow<()> {
        execution.sink.begin(work.step.statement, self.sources());
        let most = self.options.limits.max_memory;
        // Kept values may take half of the memory. If they take a sixteenth, they may be what
        // crowds a step out.
        if self.memo.heap_bytes() > most / 2 {
            self.memo = Memo::default();
        }
        let is_crowded = self.memo.heap_bytes() > most / 16;
        let mut outcome = self.act(work, execution);
        if is_crowded
            && outcome.as_ref().is_err_and(|error| matches!(error.limit(), Some(Limit::Memory(_))))
        {
            self.memo = Memo::default();
            outcome = self.act(work, execution);
        }
        let Err(error) = outcome else { return ControlFlow::Continue(()) };
        let is_final = matches!(error.limit(), Some(Limit::Time(_) | Limit::Interrupted));
        execution.emit([self.placed(error, work.step)], self.sources());
        if is_final {
            return ControlFlow::Break(());
        } else if execution.tally.stops() < MAX_DIAGNOSTICS {
            return ControlFlow::Continue(());
        }
        let message = format!("the script was stopped after {MAX_DIAGNOSTICS} errors");
        let notice = Diagnostic::warning(Code::TooManyDiagnostics, message)
            .help("fix those above and run again");
        execution.emit([notice], self.sources());
        ControlFlow::Break(())
    }

    fn placed(&self, error: EvalError, step: &Step) -> Diagnostic {
        let program = &self.compiler.program;
        let place = |node| {
            // A name says less than the expression that it stands for.
            let site = step.site(program, node, step.span);
            let is_name = is_bare(self.sources().text(site)) && program.as_constant(node).is_none();
            if is_name { program.span(node) } else { site }
        };
        let span = error.node.map_or(step.span, place);
        let diagnostic = error.into_diagnostic(span);
        if step.statement.contains(span) {
            diagnostic
        } else {
            diagnostic.at(step.span, "needed here")
        }
    }

    fn explainer<'a>(&'a mut self, step: &'a Step, budget: &'a Budget) -> Explainer<'a> {
        let (evaluator, sources) = self.evaluator_and_sources(budget);
        Explainer { evaluator, sources, step }
    }

    fn failure(&mut self, work: StepToRun, execution: &Execution) -> Failure {
        let retrial = work.retrial.filter(|_| execution.tally.failed < MAX_RETRIED_FAILURES);
        let reading = self.reading_that_holds(work.step, retrial, &execution.budget);
        // A flood of failures gets its reports, but not the search for repairs.
        let with_hints =
            !self.options.no_hints && execution.tally.failed < MAX_DIAGNOSTICS && reading.is_none();
        let mut failure = self.explainer(work.step, &execution.budget).failure(with_hints);
        if let Some(help) = reading {
            *failure.diagnostic.help = help;
        }
        failure
    }

    fn assert(&mut self, work: StepToRun, execution: &mut Execution) -> Result<(), EvalError> {
        let mut verdict = Verdict { statement: work.step.statement, relation: None, failure: None };
        if self.evaluator(&execution.budget).truth(work.step.value)? {
            let program = &self.compiler.program;
            let claim = program.node(work.step.value);
            let of_languages =
                claim.operands.iter().all(|&side| program.node(side).ty.shape().is_some());
            verdict.relation = (of_languages && claim.op == Op::Compare(Comparison::Equal))
                .then_some(Relation::Equal);
            execution.tally.passed += 1;
        } else {
            let failure = verdict.failure.insert(self.failure(work, execution));
            verdict.relation =
                failure.difference.as_ref().and_then(|difference| difference.relation);
            execution.tally.failed += 1;
        }
        execution.sink.verdict(&verdict, self.sources());
        Ok(())
    }

    fn act(&mut self, work: StepToRun, execution: &mut Execution) -> Result<(), EvalError> {
        let step = work.step;
        let document = match &step.action {
            Action::Assert { .. } => return self.assert(work, execution),
            Action::Save { path, span } => return self.save(step, path, *span, execution),
            _ if !execution.sink.wants_output() => return Ok(()),
            Action::Explain => self.explainer(step, &execution.budget).worked_steps()?,
            Action::Print | Action::PrintAll { .. } | Action::Show => {
                self.explainer(step, &execution.budget).printed()?
            }
        };
        execution.sink.document(&document, &execution.budget)?;
        let node = self.compiler.program.node(step.value);
        let is_bare_claim = matches!(step.action, Action::Show)
            && node.ty == Type::Truth
            && !node.operands.is_empty();
        if work.mode == Mode::Entry
            && is_bare_claim
            && !self.evaluator(&execution.budget).truth(step.value)?
        {
            let failure = self.failure(work, execution);
            execution.sink.diagnostic(&failure.diagnostic, self.sources());
        }
        Ok(())
    }

    fn save(
        &mut self,
        step: &Step,
        path: &Path,
        span: Span,
        execution: &mut Execution,
    ) -> Result<(), EvalError> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let written = match format_to_write(path) {
            Ok(format) => {
                let text = export(
                    &mut self.evaluator(&execution.budget),
                    step.value,
                    format,
                    &stem,
                    &step.setting,
                )?;
                execution.emit(
                    warning_about(&text, format).map(|warning| warning.at(span, "saved here")),
                    self.sources(),
                );
                self.write(path, text.as_bytes())
            }
            Err(error) => Err(error),
        };
        execution.emit(written.err().map(|error| error.at(span, "not written")), self.sources());
        Ok(())
    }
}
