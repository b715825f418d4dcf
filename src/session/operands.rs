//! Operands: languages and machines given on the command line, each a file or else an expression.

use super::Session;
use super::export::{export, warning_about};
use super::running::StepToRun;
use super::sink::{Execution, Sink, Tally};
use crate::automata::{Budget, Machine, Term};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::EvalError;
use crate::formats::{Format, split_picture_choice};
use crate::ir::{NodeId, Type};
use crate::lower::Unit;
use crate::source::Span;
use crate::syntax::ast::{Statement, StatementKind};
use crate::syntax::parse;
use std::path::Path;
use std::sync::Arc;

/// Reports show the operands as one line, with this between them.
const SEPARATOR: &str = " == ";

pub enum Subject {
    Language(Term),
    Machine(Arc<Machine>),
}

impl Session {
    /// Whether `text` names a file, or is surely meant to: an expression never ends like `.jff`.
    fn names_file(&self, text: &str) -> bool {
        let path = Path::new(text);
        self.files().is_file(path)
            || Format::of_path(path).is_some()
            || split_picture_choice(path).is_some()
    }

    fn operands<const N: usize>(
        &mut self,
        texts: [&str; N],
        may_be_files: bool,
        unit: &mut Unit,
        execution: &mut Execution,
    ) -> [(NodeId, Span); N] {
        let source = self.compiler.add_script(Path::new("<command>"), texts.join(SEPARATOR));
        execution.sink.begin(self.sources().whole(source), self.sources());
        let mut start = 0;
        texts.map(|text| {
            let span = Span::new(source, start, start + text.len());
            start += text.len() + SEPARATOR.len();
            if may_be_files && self.names_file(text) {
                return (
                    self.lowerer(unit, &execution.budget).load_file(Path::new(text), span),
                    span,
                );
            }
            self.expression(span, unit, &execution.budget).unwrap_or_else(|errors| {
                errors.into_iter().for_each(|error| unit.diagnostics.push(error));
                (NodeId::UNKNOWN, span)
            })
        })
    }

    fn expression(
        &mut self,
        span: Span,
        unit: &mut Unit,
        budget: &Budget,
    ) -> Result<(NodeId, Span), Vec<Diagnostic>> {
        // Spaces stand for what comes before it, so that its places are right.
        let text = " ".repeat(span.start as usize) + self.sources().text(span);
        let parsed =
            parse(span.source, &text, budget).map_err(|limit| vec![Diagnostic::limit(limit)])?;
        if !parsed.errors.is_empty() {
            let note = "there is no file of this name, so it was read as an expression";
            return Err(parsed.errors.into_iter().map(|error| error.note(note)).collect());
        }
        let [Statement { kind: StatementKind::Bare(expr), .. }] = &parsed.statements[..] else {
            let error =
                Diagnostic::error(Code::BadOperand, "this is neither a file nor one expression");
            let help = "give a file like `mine.jff`, or an expression like `'/(0|1)*01/'`";
            return Err(vec![error.at(span, "not understood").help(help)]);
        };
        Ok((self.lowerer(unit, budget).language_or_machine(expr), expr.span))
    }

    /// Asserts that the two are equal.
    pub(crate) fn equiv(&mut self, left: &str, right: &str, sink: &mut dyn Sink) -> Tally {
        let mut unit = Unit::default();
        let mut execution = Execution::new(self.budget(), sink);
        let [left, right] = self.operands([left, right], true, &mut unit, &mut execution);
        let whole = self.sources().whole(left.1.source);
        self.lowerer(&mut unit, &execution.budget).assert_equal(left, right, whole);
        execution.emit(unit.diagnostics.take(), self.sources());
        if execution.tally.is_sound() {
            _ = self.run_step(StepToRun::alone(&unit.steps[0]), &mut execution);
        }
        execution.tally
    }

    fn with_operand<T>(
        &mut self,
        text: &str,
        may_be_file: bool,
        execution: &mut Execution,
        work: impl FnOnce(&mut Session, NodeId, &Budget) -> Result<T, EvalError>,
    ) -> Option<T> {
        let mut unit = Unit::default();
        let [(value, span)] = self.operands([text], may_be_file, &mut unit, execution);
        execution.emit(unit.diagnostics.take(), self.sources());
        if !execution.tally.is_sound() {
            return None;
        }
        let outcome = work(self, value, &execution.budget);
        outcome.map_err(|error| execution.emit([error.into_diagnostic(span)], self.sources())).ok()
    }

    /// The text of the operand in `format`.
    pub(crate) fn convert(
        &mut self,
        text: &str,
        may_be_file: bool,
        format: Format,
        sink: &mut dyn Sink,
    ) -> (Tally, Option<String>) {
        let stem = Path::new(text).file_stem().filter(|_| may_be_file && self.names_file(text));
        let name = stem.map_or("Automaton".into(), |stem| stem.to_string_lossy());
        let mut execution = Execution::new(self.budget(), sink);
        let converted =
            self.with_operand(text, may_be_file, &mut execution, |session, value, budget| {
                let setting = session.setting().clone();
                export(&mut session.evaluator(budget), value, format, &name, &setting)
            });
        execution
            .emit(converted.as_ref().and_then(|text| warning_about(text, format)), self.sources());
        (execution.tally, converted)
    }

    /// The automaton or machine that an expression stands for, as it was written.
    #[cfg(test)]
    pub(crate) fn diagram(&mut self, text: &str) -> Option<Arc<crate::automata::StateDiagram>> {
        let mut sink = super::report::Report::default();
        let mut execution = Execution::new(self.budget(), &mut sink);
        self.with_operand(text, false, &mut execution, |session, value, budget| {
            super::export::diagram_for(&mut session.evaluator(budget), value, Format::Fa)
        })
    }

    pub(crate) fn subject(&mut self, text: &str, sink: &mut dyn Sink) -> (Tally, Option<Subject>) {
        let mut execution = Execution::new(self.budget(), sink);
        let subject = self.with_operand(text, true, &mut execution, |session, value, budget| {
            let mut evaluator = session.evaluator(budget);
            Ok(match evaluator.program.node(value).ty {
                Type::Machine(_) => Subject::Machine(evaluator.machine(value)?),
                _ => Subject::Language(evaluator.term(value)?),
            })
        });
        (execution.tally, subject)
    }
}
