//! Other readings: whether something that fails would hold if its doubtful text were read the other
//! way. The text is edited and compiled afresh, so the advice means what it says.

use super::Session;
use super::scripts::{Mode, Script};
use crate::automata::Budget;
use crate::diagnostic::{backticked, some_of};
use crate::explain::optional;
use crate::lower::{DefinitionId, Doubt, Reference, ReferenceKind, Scope};
use crate::source::{SourceId, Span, TextEdit};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

/// Each trial compiles the whole script again.
const MAX_TRIALS: usize = 8;
pub const TRIAL_STEPS: u64 = 30_000_000;

/// Some doubts, all to be read the other way.
pub struct OtherReading<'d>(Vec<&'d Doubt>);

/// What it takes to compile a script again.
pub struct Retrial {
    pub script: Script,
    pub mode: Mode,
    /// As it was before the script.
    pub scope: Scope,
    pub doubts: Vec<Doubt>,
    pub references: Vec<Reference>,
}

impl<'d> OtherReading<'d> {
    /// Those worth trying, the smallest first: each doubt, all of one kind, and all together.
    pub fn all(doubts: impl Iterator<Item = &'d Doubt>) -> Vec<OtherReading<'d>> {
        let doubts: Vec<_> = doubts.collect();
        let mut kinds = IndexMap::<_, Vec<usize>>::new();
        for (index, doubt) in doubts.iter().enumerate() {
            kinds.entry(doubt.intent).or_default().push(index);
        }
        let singles = (0..doubts.len().min(MAX_TRIALS / 2)).map(|index| vec![index]);
        let groups = singles
            .chain(kinds.into_values().take(MAX_TRIALS / 2 - 1))
            .chain([Vec::from_iter(0..doubts.len())]);
        let groups: IndexSet<_> = groups.filter(|group| !group.is_empty()).collect();
        groups
            .into_iter()
            .map(|group| OtherReading(group.into_iter().map(|index| doubts[index]).collect()))
            .collect()
    }

    pub fn edits(&self) -> Vec<TextEdit> {
        self.0.iter().map(|doubt| doubt.edit.clone()).collect()
    }
}

impl Session {
    /// `it would be right with … in place of …`
    pub(super) fn describe_reading(&self, reading: &OtherReading) -> String {
        let change = |doubt: &&Doubt| {
            let old = backticked(self.sources().text(doubt.edit.span));
            format!("{} in place of {old}, for {}", backticked(&doubt.edit.text), doubt.intent)
        };
        let changes: IndexSet<_> = reading.0.iter().map(change).collect();
        format!("it would be right with {}", some_of(changes, 3))
    }

    /// Adds a copy of `source` that says `reading`.
    pub(super) fn add_edited(&mut self, source: SourceId, reading: &OtherReading) -> SourceId {
        let text = self.sources().edited(self.sources().whole(source), reading.edits());
        let original = self.sources().get(source).clone();
        self.compiler.sources.add(&original.name, original.folder.clone(), text)
    }

    /// The statements of these definitions and of all that they use, in any file.
    pub(super) fn statements_behind(&self, mut pending: Vec<DefinitionId>) -> Vec<Span> {
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                pending
                    .extend(self.compiler.definition(id).uses.names.iter().map(|&(_, used)| used));
            }
        }
        seen.into_iter().map(|id| self.compiler.definition(id).statement).collect()
    }

    /// The advice and the edits under which the assertion that is step `index` would hold.
    pub(super) fn reading_that_holds(
        &self,
        retrial: &Retrial,
        index: usize,
        statement: Span,
        budget: &Budget,
    ) -> Option<(String, Vec<TextEdit>)> {
        let is_used =
            |own: &&Reference| own.kind == ReferenceKind::Name && statement.contains(own.site);
        let used: FxHashSet<_> =
            retrial.references.iter().filter(is_used).map(|own| own.definition).collect();
        let definitions =
            self.compiler.definitions().filter(|(_, own)| used.contains(&own.name_span));
        let mut statements = self.statements_behind(definitions.map(|(id, _)| id).collect());
        statements.push(statement);
        let bears_on_it = |doubt: &&Doubt| {
            doubt.edit.span.source == retrial.script.source
                && statements.iter().any(|own| own.contains(doubt.edit.span))
        };
        let holds = |reading: &OtherReading| {
            let mut trial = self.fork();
            trial.scope = retrial.scope.clone();
            let script = retrial.script.rewritten(trial.add_edited(retrial.script.source, reading));
            let (_, unit) = trial.compile(&script, retrial.mode, budget);
            unit.is_sound()
                && unit
                    .steps
                    .get(index)
                    .is_some_and(|step| trial.evaluator(budget).truth(step.value).unwrap_or(false))
        };
        let mut readings = OtherReading::all(retrial.doubts.iter().filter(bears_on_it)).into_iter();
        let found = readings.find(|reading| {
            optional(TRIAL_STEPS, budget, || Ok(holds(reading))) == Ok(Some(true))
        })?;
        Some((self.describe_reading(&found), found.edits()))
    }
}
