//! Runs the steps of a script.

use super::export::{export, warning_about};
use super::{Mode, Script, Session, Sink, Tally, Verdict};
use crate::automata::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic, MAX_DIAGNOSTICS};
use crate::eval::{Evaluator, Fault, Memo};
use crate::explain::{Explainer, Relation};
use crate::files::cause;
use crate::ir::{Action, Comparison, Op, Step, Type};
use crate::lower::format_to_write;
use crate::source::Span;
use crate::spelling::{is_bare, printable};
use crate::syntax::ast::Statement;
use std::ops::ControlFlow;
use std::path::Path;

/// One run of one script.
pub(super) struct Run<'a> {
    pub mode: Mode,
    pub budget: Budget,
    pub sink: &'a mut dyn Sink,
    pub tally: Tally,
}

impl Session {
    pub(super) fn begin_run<'a>(&mut self, mode: Mode, sink: &'a mut dyn Sink) -> Run<'a> {
        Run { mode, budget: self.budget(), sink, tally: Tally::default() }
    }

    /// Nothing runs unless the whole script passes its checks.
    pub(crate) fn run_script(&mut self, script: &Script, mode: Mode, sink: &mut dyn Sink) -> Tally {
        let (before, mut run) = (self.scope.clone(), self.begin_run(mode, sink));
        run.sink.begin(self.compiler.sources.whole(script.source), &self.compiler.sources);
        let (statements, mut unit) = self.compile(script, mode, &run.budget);
        let is_checked = unit.diagnostics.errors == 0;
        if is_checked && unit.reads_own_output {
            self.scope = before.clone();
            _ = self.run_in_stages(script, &statements, &mut run);
        } else {
            drop(statements);
            self.emit_all(&mut unit.diagnostics, run.sink, &mut run.tally);
            _ = unit
                .steps
                .iter()
                .filter(|_| is_checked)
                .try_for_each(|step| self.run_step(step, &mut run));
        }
        if !is_checked || run.tally.errors > 0 {
            self.scope = before;
        }
        run.tally
    }

    pub(crate) fn run_steps(&mut self, steps: &[Step], sink: &mut dyn Sink) -> Tally {
        let mut run = self.begin_run(Mode::Script, sink);
        _ = steps.iter().try_for_each(|step| self.run_step(step, &mut run));
        run.tally
    }

    /// Lowers each statement just before it runs, since it may load what an earlier one saved.
    fn run_in_stages(
        &mut self,
        script: &Script,
        statements: &[Statement],
        run: &mut Run,
    ) -> ControlFlow<()> {
        let mut unit = self.new_unit(script, run.mode);
        self.lowerer(&mut unit, &run.budget).script(statements, |_, _| false);
        for statement in statements {
            self.lowerer(&mut unit, &run.budget)
                .script(std::slice::from_ref(statement), |_, _| true);
            self.emit_all(&mut unit.diagnostics, run.sink, &mut run.tally);
            if unit.diagnostics.errors > 0 {
                return ControlFlow::Break(());
            }
            for step in std::mem::take(&mut unit.steps) {
                let stops = run.tally.stops();
                self.run_step(&step, run)?;
                if matches!(step.action, Action::Save { .. }) {
                    // A later `load` would read a stale file.
                    if run.tally.stops() > stops {
                        return ControlFlow::Break(());
                    }
                    unit.forget_files();
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// An error or a limit costs only its own statement, unless time is up or there are too many.
    pub(super) fn run_step(&mut self, step: &Step, run: &mut Run) -> ControlFlow<()> {
        run.sink.begin(step.statement, &self.compiler.sources);
        let most = self.options.limits.max_memory;
        if self.memo.heap_bytes() > most / 2 {
            self.memo = Memo::default();
        }
        let is_crowded = self.memo.heap_bytes() > most / 16;
        let mut outcome = self.act(step, run);
        if is_crowded
            && outcome.as_ref().is_err_and(|fault| matches!(fault.limit(), Some(Limit::Memory(_))))
        {
            self.memo = Memo::default();
            outcome = self.act(step, run);
        }
        let Err(fault) = outcome else { return ControlFlow::Continue(()) };
        let is_final = matches!(fault.limit(), Some(Limit::Time(_) | Limit::Interrupted));
        let (program, sources) = (&self.compiler.program, &self.compiler.sources);
        let place = |node| {
            // A name says less than the expression that it stands for.
            let site = step.site(program, node, step.span);
            if is_bare(sources.text(site)) && program.as_given(node).is_none() {
                program.span(node)
            } else {
                site
            }
        };
        let span = fault.node.map_or(step.span, place);
        let mut diagnostic = fault.into_diagnostic(span);
        if !step.statement.contains(span) {
            diagnostic = diagnostic.at(step.span, "needed here");
        }
        self.emit(&diagnostic, run.sink, &mut run.tally);
        if run.tally.stops() >= MAX_DIAGNOSTICS && !is_final {
            let message = format!("the script was stopped after {MAX_DIAGNOSTICS} errors");
            let notice = Diagnostic::warning(Code::TooManyDiagnostics, message)
                .help("mend those above and run again");
            self.emit(&notice, run.sink, &mut run.tally);
            return ControlFlow::Break(());
        }
        if is_final { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn act(&mut self, step: &Step, run: &mut Run) -> Result<(), Fault> {
        let (program, sources) = (&self.compiler.program, &self.compiler.sources);
        let evaluator = Evaluator::new(program, &mut self.memo, self.options.seed, &run.budget);
        let mut explainer = Explainer { evaluator, sources, step };
        // A flood of failures gets its reports, but not the search for repairs.
        let with_hints = !self.options.no_hints && run.tally.failed < MAX_DIAGNOSTICS;
        let node = program.node(step.value);
        let document = match &step.action {
            Action::Assert { .. } => {
                let failure = (!explainer.evaluator.truth(step.value)?)
                    .then(|| explainer.failure(with_hints));
                let of_languages =
                    node.operands.iter().all(|&side| program.node(side).ty.shape().is_some());
                let shows_equality =
                    failure.is_none() && of_languages && node.op == Op::Compare(Comparison::Equal);
                *if failure.is_some() { &mut run.tally.failed } else { &mut run.tally.passed } += 1;
                let relation = shows_equality.then_some(Relation::Equal);
                run.sink
                    .verdict(&Verdict { statement: step.statement, relation, failure }, sources);
                return Ok(());
            }
            Action::Save { path, span } => return self.save(step, path, *span, run),
            _ if !run.sink.wants_output() => return Ok(()),
            Action::Explain => explainer.worked_steps()?,
            Action::Print | Action::Show => explainer.printed()?,
        };
        run.sink.output(&self.options.markup.render(&document, &run.budget)?);
        let is_bare_claim = matches!(step.action, Action::Show)
            && node.ty == Type::Truth
            && !node.operands.is_empty();
        if run.mode == Mode::Entry && is_bare_claim && !explainer.evaluator.truth(step.value)? {
            run.sink.diagnostic(&explainer.failure(with_hints).diagnostic, sources);
        }
        Ok(())
    }

    fn save(&mut self, step: &Step, path: &Path, span: Span, run: &mut Run) -> Result<(), Fault> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let text = match format_to_write(path) {
            Ok(format) => {
                let evaluator = &mut self.evaluator(&run.budget);
                let text = export(evaluator, step.value, format, &stem, &step.setting)?;
                if let Some(warning) = warning_about(&text, format) {
                    self.emit(&warning.at(span, "saved here"), run.sink, &mut run.tally);
                }
                Ok(text)
            }
            Err(error) => Err(error),
        };
        if let Err(error) = text.and_then(|text| self.write(path, text.as_bytes())) {
            self.emit(&error.at(span, "not written"), run.sink, &mut run.tally);
        }
        Ok(())
    }

    pub(crate) fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
        self.compiler.files.write(path, bytes).map_err(|error| {
            let message =
                format!("cannot write {}: {}", printable(&path.to_string_lossy()), cause(&error));
            Diagnostic::error(Code::UnwritableFile, message)
                .help("nothing was changed; choose another name or folder")
        })
    }
}
