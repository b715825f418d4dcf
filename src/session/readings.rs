//! Other readings: whether something that fails would hold if what is doubtful in it were read the
//! other way. An edited text is compiled afresh, so the advice means what it says.

use super::Session;
use super::scripts::{Mode, Script};
use crate::automata::Budget;
use crate::diagnostic::{Help, backticked, some_of};
use crate::eval::{Evaluator, Memo};
use crate::ir::{NodeId, Op, Step};
use crate::lower::{DefinitionId, Doubt, Reference, ReferenceKind, Scope};
use crate::source::{SourceId, Span, TextEdit};
use crate::spelling::Notation;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

/// The most choices of edits that are tried, since each compiles the whole script again.
const MAX_TRIALS: usize = 8;
pub const TRIAL_STEPS: u64 = 50_000_000;

/// How the doubtful text of a JFLAP file is read.
#[derive(Clone, Copy, PartialEq)]
pub enum JflapReading {
    SplitCommas,
    /// As `SplitCommas`, and `|`, ε and spaces mean what they do in a script.
    AsMeant,
}

/// A way to read a text or a file. The default is the way that the manual promises.
#[derive(Clone, Default)]
pub struct OtherReading {
    doubts: Vec<Doubt>,
    notation: Option<Notation>,
    pub jflap: Option<JflapReading>,
    /// The index of the state to start in, where an automaton marks none.
    pub start: Option<usize>,
}

/// What it takes to compile a script again.
pub struct Retrial {
    pub script: Script,
    pub mode: Mode,
    /// The names and the setting from before the script.
    pub scope: Scope,
    pub doubts: Vec<Doubt>,
    pub references: Vec<Reference>,
}

impl OtherReading {
    /// Those worth trying: each doubt, all of one kind, and all together. Then the other `notation`,
    /// alone and with each of those.
    pub fn all(doubts: &[&Doubt], notation: Option<Notation>) -> Vec<OtherReading> {
        let mut kinds = IndexMap::<_, Vec<usize>>::new();
        for (index, doubt) in doubts.iter().enumerate() {
            kinds.entry(doubt.intent).or_default().push(index);
        }
        let singles = (0..doubts.len().min(MAX_TRIALS / 2)).map(|index| vec![index]);
        let groups: IndexSet<_> = ([Vec::new()].into_iter().chain(singles))
            .chain(kinds.into_values().take(MAX_TRIALS / 2 - 1))
            .chain([Vec::from_iter(0..doubts.len())])
            .collect();
        let reading = |group: &Vec<usize>, notation| OtherReading {
            doubts: group.iter().map(|&index| doubts[index].clone()).collect(),
            notation,
            ..OtherReading::default()
        };
        let edited = groups.iter().skip(1).map(|group| reading(group, None));
        let swapped = groups.iter().filter(|_| notation.is_some());
        edited.chain(swapped.map(|group| reading(group, notation))).collect()
    }

    pub fn swaps_notation(&self) -> bool {
        self.notation.is_some()
    }

    pub(super) fn edits(&self) -> Vec<TextEdit> {
        self.doubts.iter().map(|doubt| doubt.edit.clone()).collect()
    }
}

impl Session {
    /// What follows "it would be right". `start` names the state that the reading starts in.
    pub(crate) fn describe_reading(&self, reading: &OtherReading, start: Option<&str>) -> String {
        let change = |doubt: &Doubt| {
            let old = backticked(self.sources().text(doubt.edit.span));
            format!("{} in place of {old}, for {}", backticked(&doubt.edit.text), doubt.intent)
        };
        let changes: IndexSet<_> = reading.doubts.iter().map(change).collect();
        let edits = (!changes.is_empty()).then(|| format!("with {}", some_of(changes, 3)));
        let start = reading.start.map(|_| {
            format!("with {} marked as the start", start.map_or("a state".to_owned(), backticked))
        });
        let notation = reading.notation.map(|notation| {
            let meaning = match notation {
                Notation::Textbook => "`+` is union and `.` is concatenation",
                Notation::Unix => "`+` is one or more and `.` is any symbol",
            };
            format!("after a line `notation {}`, where {meaning}", notation.name())
        });
        let jflap = reading.jflap.map(|jflap| match jflap {
            JflapReading::SplitCommas => {
                "if a comma in a label meant \"or\", as under `--jflap-commas split`".to_owned()
            }
            JflapReading::AsMeant => {
                "if JFLAP read `|` as union and a typed ε as the empty word, and skipped spaces"
                    .to_owned()
            }
        });
        Vec::from_iter([edits, start, notation, jflap].into_iter().flatten()).join(", and ")
    }

    /// The notation in which some regex of `value` would mean something else.
    pub(crate) fn other_notation(&self, value: NodeId) -> Option<Notation> {
        let program = self.program();
        program.reachable([value]).into_iter().find_map(|id| match &program.node(id).op {
            Op::Regex(literal) if literal.other_reading.is_some() => Some(literal.notation.other()),
            _ => None,
        })
    }

    /// Adds a copy of `source` with these edits.
    pub(super) fn add_edited(&mut self, source: SourceId, edits: Vec<TextEdit>) -> SourceId {
        let text = self.sources().edited(self.sources().whole(source), edits);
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

    /// The doubts in an assertion, and in the definitions that it uses.
    fn doubts_behind<'r>(&self, retrial: &'r Retrial, statement: Span) -> Vec<&'r Doubt> {
        let is_used = |mention: &&Reference| {
            mention.kind == ReferenceKind::Name && statement.contains(mention.site)
        };
        let used: FxHashSet<_> =
            retrial.references.iter().filter(is_used).map(|mention| mention.definition).collect();
        let definitions = self
            .compiler
            .definitions()
            .filter(|(_, definition)| used.contains(&definition.name_span));
        let mut statements = self.statements_behind(definitions.map(|(id, _)| id).collect());
        statements.push(statement);
        let bears_on_it = |doubt: &&Doubt| {
            doubt.edit.span.source == retrial.script.source
                && statements.iter().any(|statement| statement.contains(doubt.edit.span))
        };
        retrial.doubts.iter().filter(bears_on_it).collect()
    }

    fn holds_under(&self, reading: &OtherReading, claim: NodeId, budget: &Budget) -> bool {
        let memo = &mut Memo::default();
        let evaluator = Evaluator::new(self.program(), memo, self.options.seed, budget);
        evaluator.with_swapped_notation(reading.swaps_notation()).truth(claim).unwrap_or(false)
    }

    /// The reading under which a failed assertion would hold, as its help. Edits are tried only
    /// with a `retrial`, and the place of the step in it.
    pub(super) fn reading_that_holds(
        &self,
        step: &Step,
        retrial: Option<(&Retrial, usize)>,
        budget: &Budget,
    ) -> Option<Help> {
        let _held = budget.hold(self.memo.heap_bytes());
        let holds = |reading: &OtherReading| {
            let Some((retrial, index)) = retrial.filter(|_| !reading.doubts.is_empty()) else {
                return self.holds_under(reading, step.value, budget);
            };
            let mut trial = self.fork();
            trial.scope = retrial.scope.clone();
            let script =
                retrial.script.rewritten(trial.add_edited(retrial.script.source, reading.edits()));
            let (_, unit) = trial.compile_unchecked(&script, retrial.mode, budget);
            let step = unit.steps.get(index).filter(|_| unit.is_sound());
            step.is_some_and(|step| trial.holds_under(reading, step.value, budget))
        };
        let doubts =
            retrial.map_or(Vec::new(), |(retrial, _)| self.doubts_behind(retrial, step.statement));
        let mut readings = OtherReading::all(&doubts, self.other_notation(step.value)).into_iter();
        let found = readings.find(|reading| {
            budget.optional(TRIAL_STEPS, || Ok(holds(reading))) == Ok(Some(true))
        })?;
        Some(Help {
            text: format!("it would be right {}", self.describe_reading(&found, None)),
            fix: if found.swaps_notation() { Vec::new() } else { found.edits() },
            ..Help::default()
        })
    }
}
