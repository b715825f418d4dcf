//! Inspection: running a script for an editor, which must answer soon and change no file.

use super::Session;
use super::export::diagram_for;
use super::readings::Retrial;
use super::running::StepToRun;
use super::scripts::{Mode, Script};
use super::sink::{Execution, Sink};
use crate::automata::StateDiagram;
use crate::diagnostic::Diagnostic;
use crate::eval::{EvalError, Evaluator};
use crate::formats::Format;
use crate::ir::{Action, NodeId, Problem, Program, Step};
use crate::lower::{Definition, Reference, WrittenBlock};
use crate::source::Span;
use crate::syntax::ast::Statement;
use std::sync::Arc;

/// How much work an editor allows, in the steps of a budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effort {
    pub per_statement: u64,
    pub per_script: u64,
}

impl Effort {
    /// Statements that need more would be felt between two keys.
    pub const TYPING: Effort = Effort { per_statement: 60_000_000, per_script: 240_000_000 };
    #[cfg(any(feature = "web", test))]
    pub const UNLIMITED: Effort = Effort { per_statement: u64::MAX, per_script: u64::MAX };
}

/// All that is known of a script, as far as its errors allowed.
pub struct InspectedScript {
    pub statements: Vec<Statement>,
    /// Each from its `#` or `//` to the end of its line, in order.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "only the page reads it"))]
    pub comments: Vec<Span>,
    /// Every mention of a name, parameter or state, here and in what it imports.
    pub references: Vec<Reference>,
    /// Also those with errors, and those that it imports.
    pub blocks: Vec<WrittenBlock>,
    pub steps: Vec<Step>,
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "only the page reads it"))]
    pub problems: Vec<Problem>,
}

impl Session {
    /// Checks a script, whose names are then in scope even if it has errors. If it has none and
    /// `runs`, its statements are run, but for `save` and what depends on it.
    pub(crate) fn inspect(
        &mut self,
        script: &Script,
        mode: Mode,
        effort: Effort,
        runs: bool,
        sink: &mut dyn Sink,
    ) -> InspectedScript {
        self.compiler.options.keeps_blocks = true;
        let scope = self.scope.clone();
        let mut execution = Execution::new(self.budget().capped(effort.per_script), sink);
        let (parsed, mut unit) = self.compile(script, mode, &execution.budget);
        execution.emit(unit.diagnostics.take(), self.sources());
        let retrial = Retrial {
            script: script.clone(),
            mode,
            scope,
            doubts: unit.doubts,
            references: unit.references.into_iter().collect(),
        };
        let mut steps_left = effort.per_script;
        let to_run = if runs && execution.tally.is_sound() { &unit.steps[..] } else { &[] };
        for (index, step) in to_run.iter().enumerate() {
            if matches!(step.action, Action::Save { .. }) || step.value == NodeId::UNKNOWN {
                continue;
            }
            execution.budget = self.budget().capped(effort.per_statement.min(steps_left));
            let retrial = (!retrial.doubts.is_empty()).then_some((&retrial, index));
            if self.run_step(StepToRun { step, mode, retrial }, &mut execution).is_break() {
                break;
            }
            steps_left = steps_left.saturating_sub(execution.budget.steps());
        }
        InspectedScript {
            statements: parsed.statements,
            comments: parsed.comments,
            references: retrial.references,
            blocks: unit.blocks,
            steps: unit.steps,
            problems: unit.problems,
        }
    }

    /// Brings the names of a script into scope if it has no error, and runs nothing.
    #[cfg(any(feature = "web", test))]
    pub(crate) fn recall(&mut self, script: &Script, mode: Mode) {
        let before = self.scope.clone();
        if !self.compile(script, mode, &self.budget()).1.is_sound() {
            self.scope = before;
        }
    }

    /// A session that knows all that this one does, reads no file, and is not cancelled with it.
    pub(crate) fn sandboxed_fork(&self) -> Session {
        let mut fork = Session { cancelled: Arc::default(), ..self.fork() };
        fork.compiler.options.sandboxed = true;
        fork
    }

    pub(crate) fn is_in_scope(&self, name: &str) -> bool {
        self.scope.names.contains_key(name)
    }

    pub(crate) fn program(&self) -> &Program {
        &self.compiler.program
    }

    /// All that were ever made, in order, those of imported scripts too.
    pub(crate) fn all_definitions(&self) -> impl DoubleEndedIterator<Item = &Definition> {
        self.compiler.definitions().map(|(_, definition)| definition)
    }

    /// Works something out in at most `steps`. An error is placed at `span`.
    pub(crate) fn evaluate<T>(
        &mut self,
        steps: u64,
        span: Span,
        work: impl FnOnce(&mut Evaluator) -> Result<T, EvalError>,
    ) -> Result<T, Diagnostic> {
        let budget = self.budget().capped(steps);
        work(&mut self.evaluator(&budget)).map_err(|error| error.into_diagnostic(span))
    }

    /// The states and edges that a picture of the value shows.
    pub(crate) fn diagram_of(
        &mut self,
        value: NodeId,
        steps: u64,
        span: Span,
    ) -> Result<Arc<StateDiagram>, Diagnostic> {
        self.evaluate(steps, span, |evaluator| diagram_for(evaluator, value, Format::Svg))
    }

    /// What `save` would write.
    #[cfg(any(feature = "web", test))]
    pub(crate) fn exported(
        &mut self,
        value: NodeId,
        format: Format,
        name: &str,
        setting: &crate::ir::Setting,
        span: Span,
    ) -> Result<String, Diagnostic> {
        self.evaluate(u64::MAX, span, |evaluator| {
            super::export::export(evaluator, value, format, name, setting)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::lower::ReferenceKind;
    use crate::session::{Effort, Mode, Report, Session};

    #[test]
    fn comments_and_references_index_the_text_as_written() {
        let text = "# e\u{301}\r\nlet f(x) = x . /{x}/ // two\r\nnfa N { start p; accept p; p -> \
                    p : a }\r\nprint f(N)";
        let mut session = Session::default();
        let script = session.read_from("a.fa", &mut text.as_bytes()).unwrap();
        let checked =
            session.inspect(&script, Mode::Script, Effort::TYPING, false, &mut Report::default());
        let comments: Vec<_> = checked.comments.iter().map(|span| &text[span.range()]).collect();
        assert_eq!(comments, ["# e\u{301}", "// two"]);
        for (name, kind, count) in [
            ("x", ReferenceKind::Parameter, 3),
            ("p", ReferenceKind::State, 4),
            ("f", ReferenceKind::Name, 2),
            ("N", ReferenceKind::Name, 2),
        ] {
            let mentions: Vec<_> = checked
                .references
                .iter()
                .filter(|mention| &text[mention.site.range()] == name)
                .collect();
            assert_eq!(mentions.len(), count, "{name}");
            assert!(
                mentions
                    .iter()
                    .all(|one| one.kind == kind && one.definition == mentions[0].definition)
            );
            assert!(mentions.iter().any(|one| one.site == one.definition));
        }
    }
}
