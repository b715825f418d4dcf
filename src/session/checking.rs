//! Checking without running, and what a session can say of its definitions.

use super::Session;
use super::running::StepToRun;
use super::scripts::{Mode, Script};
use super::sink::{Execution, Sink, Tally};
use crate::automata::SymbolSet;
use crate::ir::{Action, Problem, Step, Type, listing};
use std::sync::Arc;

/// A script that has been lowered, as far as its errors allowed.
pub struct CheckedScript {
    pub tally: Tally,
    pub(super) steps: Vec<Step>,
    pub problems: Vec<Problem>,
}

/// A name in scope.
pub struct DefinitionSummary {
    /// Its name, with the parameters of a function.
    pub usage: String,
    /// `a DFA` or `a function`.
    pub description: &'static str,
    /// Only a language has one.
    pub alphabet: Option<Arc<SymbolSet>>,
}

impl Session {
    /// Reports errors and warnings without running anything. The script's names are then in scope.
    pub(crate) fn check(&mut self, script: &Script, sink: &mut dyn Sink) -> CheckedScript {
        let mut execution = Execution::new(self.budget(), sink);
        let (_, mut unit) = self.compile(script, Mode::Script, &execution.budget);
        execution.emit(unit.diagnostics.take(), self.sources());
        CheckedScript { tally: execution.tally, steps: unit.steps, problems: unit.problems }
    }

    /// Runs the assertions of a script that has been checked, and none of its other statements.
    pub(crate) fn run_assertions(&mut self, script: &CheckedScript, sink: &mut dyn Sink) -> Tally {
        let mut execution = Execution::new(self.budget(), sink);
        let mut assertions =
            script.steps.iter().filter(|step| matches!(step.action, Action::Assert { .. }));
        _ = assertions.try_for_each(|step| self.run_step(StepToRun::alone(step), &mut execution));
        execution.tally
    }

    /// The IR of the names in scope and of the steps of `script`.
    pub(crate) fn listing(&self, script: &CheckedScript) -> String {
        let named = self
            .scope
            .names
            .iter()
            .filter_map(|(name, &id)| Some((&**name, self.compiler.definition(id).value()?)));
        listing(&self.compiler.program, &Vec::from_iter(named), &script.steps)
    }

    pub(crate) fn definitions(&self) -> Vec<DefinitionSummary> {
        let summary = |&id| {
            let definition = self.compiler.definition(id);
            let node = definition.value().map(|value| self.compiler.program.node(value));
            let language = node.filter(|node| matches!(node.ty, Type::Language(_)));
            DefinitionSummary {
                usage: definition.usage(),
                description: node.map_or("a function", |node| node.ty.described()),
                alphabet: language.map(|node| node.alphabet.symbols.clone()),
            }
        };
        self.scope.names.values().map(summary).collect()
    }
}
