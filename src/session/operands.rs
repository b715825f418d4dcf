//! Languages and machines given on the command line: each a file, or else an expression.

use super::export::{export, warning_about};
use super::running::Run;
use super::{Mode, Session, Sink, Tally};
use crate::automata::{Machine, Term};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::Fault;
use crate::formats::{Format, split_picture_choice};
use crate::ir::{Action, Comparison, NodeId, Type};
use crate::lower::Unit;
use crate::source::Span;
use crate::syntax::ast::StatementKind;
use crate::syntax::parse;
use std::path::Path;
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

pub enum Subject {
    Language(Term),
    Machine(Arc<Machine>),
}

/// Whether `text` names a file, or is surely meant to: an expression never ends like `.jff`.
fn is_file(text: &str) -> bool {
    let path = Path::new(text);

    path.metadata().is_ok_and(|found| !found.is_dir())
        || Format::of_path(path).is_some()
        || split_picture_choice(path).is_some()
}

impl Session {
    /// Lowers the operands, which reports show as one line with `==` between them.
    fn operands<const N: usize>(
        &mut self,
        texts: [&str; N],
        may_be_files: bool,
        unit: &mut Unit,
        run: &mut Run,
    ) -> [(NodeId, Span); N] {
        let shown = texts.map(|text| {
            if may_be_files && is_file(text) { text.to_owned() } else { text.nfc().collect() }
        });
        let source = self.compiler.add_script(Path::new("<command>"), shown.join(" == "));
        run.sink.begin(self.compiler.sources.whole(source), &self.compiler.sources);
        let mut start = 0;
        shown.map(|text| {
            let span = Span::new(source, start, start + text.len());
            start += text.len() + " == ".len();
            if may_be_files && is_file(&text) {
                (self.lowerer(unit, &run.budget).load_file(Path::new(&text), span), span)
            } else {
                self.expression(span, unit, run).unwrap_or((NodeId::UNKNOWN, span))
            }
        })
    }

    fn expression(&mut self, span: Span, unit: &mut Unit, run: &Run) -> Option<(NodeId, Span)> {
        // Spaces stand for what comes before it, so that its places are right.
        let text = " ".repeat(span.start as usize) + self.compiler.sources.text(span);
        let parsed = parse(span.source, &text, &run.budget)
            .map_err(|limit| unit.diagnostics.push(Diagnostic::limit(limit)))
            .ok()?;
        if !parsed.errors.is_empty() {
            let note = "there is no file of this name, so it was read as an expression";
            parsed.errors.into_iter().for_each(|error| unit.diagnostics.push(error.note(note)));
            return None;
        }
        let [statement] = &parsed.statements[..] else { return self.not_an_expression(span, unit) };
        let StatementKind::Bare(expr) = &statement.kind else {
            return self.not_an_expression(span, unit);
        };
        Some((self.lowerer(unit, &run.budget).language_or_machine(expr), expr.span))
    }

    fn not_an_expression<T>(&self, span: Span, unit: &mut Unit) -> Option<T> {
        let error =
            Diagnostic::error(Code::BadOperand, "this is neither a file nor one expression")
                .at(span, "not understood");
        unit.diagnostics
            .push(error.help("give a file like `mine.jff`, or an expression like `'/(0|1)*01/'`"));
        None
    }

    /// Asserts that the two are equal.
    pub(crate) fn equiv(&mut self, left: &str, right: &str, sink: &mut dyn Sink) -> Tally {
        let (mut unit, mut run) = (Unit::default(), self.begin_run(Mode::Script, sink));
        let [left, right] = self.operands([left, right], true, &mut unit, &mut run);
        let (whole, mut lowerer) =
            (self.compiler.sources.whole(left.1.source), self.lowerer(&mut unit, &run.budget));
        let claim = lowerer.compare(Comparison::Equal, left, right, whole);
        lowerer.add_step(
            Action::Assert { variables: Vec::new(), message: None },
            claim,
            whole,
            whole,
        );
        self.emit_all(&mut unit.diagnostics, run.sink, &mut run.tally);
        if run.tally.is_sound() {
            _ = self.run_step(&unit.steps[0], &mut run);
        }
        run.tally
    }

    fn with_operand<T>(
        &mut self,
        text: &str,
        may_be_file: bool,
        sink: &mut dyn Sink,
        work: impl FnOnce(&mut Session, NodeId, &Run) -> Result<T, Fault>,
    ) -> (Tally, Option<T>) {
        let (mut unit, mut run) = (Unit::default(), self.begin_run(Mode::Script, sink));
        let [(value, span)] = self.operands([text], may_be_file, &mut unit, &mut run);
        self.emit_all(&mut unit.diagnostics, run.sink, &mut run.tally);
        let outcome = run.tally.is_sound().then(|| work(self, value, &run));
        let result = outcome.and_then(|outcome| {
            outcome
                .map_err(|fault| self.emit(&fault.into_diagnostic(span), run.sink, &mut run.tally))
                .ok()
        });
        (run.tally, result)
    }

    /// The text of the operand in `format`.
    pub(crate) fn convert(
        &mut self,
        text: &str,
        may_be_file: bool,
        format: Format,
        sink: &mut dyn Sink,
    ) -> (Tally, Option<String>) {
        let stem = Path::new(text).file_stem().filter(|_| may_be_file && is_file(text));
        let name = stem.map_or("Automaton".into(), |stem| stem.to_string_lossy());
        let (mut tally, text) =
            self.with_operand(text, may_be_file, sink, |session, value, run| {
                let setting = session.scope.setting.clone();
                export(&mut session.evaluator(&run.budget), value, format, &name, &setting)
            });
        if let Some(warning) = text.as_ref().and_then(|text| warning_about(text, format)) {
            self.emit(&warning, sink, &mut tally);
        }
        (tally, text)
    }

    pub(crate) fn subject(&mut self, text: &str, sink: &mut dyn Sink) -> (Tally, Option<Subject>) {
        self.with_operand(text, true, sink, |session, value, run| {
            let mut evaluator = session.evaluator(&run.budget);
            Ok(match evaluator.program.node(value).ty {
                Type::Machine(_) => Subject::Machine(evaluator.machine(value)?),
                _ => Subject::Language(evaluator.term(value)?),
            })
        })
    }
}
