//! A change that makes a wrong automaton or regex right, in words and as source.

use super::optional;
use super::patch::patch;
use super::regex_hint::regex_hint;
use crate::automata::repair::{Edit, RepairScope, repair};
use crate::automata::{Limit, StateDiagram, Term};
use crate::diagnostic::{backticked, brief, counted};
use crate::eval::{Evaluator, Fault};
use crate::ir::{Content, NodeId, Op};
use crate::source::{Sources, Span};
use crate::spelling::block::fa_block;
use crate::spelling::{self, Notation, printable};
use std::path::Path;

/// A larger table was made by a program, and is not worth drawing to look for a slip.
const MAX_TABLE_SIZE: usize = 20_000;

const NOTATION_STEPS: u64 = 50_000_000;

#[derive(Clone, Debug)]
pub struct Hint {
    pub edits: usize,
    /// What to change; for a block, with the lines as they are and as they should be.
    pub advice: String,
    pub labels: Vec<(Span, String)>,
    /// The whole repaired block or regex.
    pub source: String,
}

impl Hint {
    pub const FOR_SCRIPTS: RepairScope =
        RepairScope { may_branch: true, max_edits: 3, steps: 12_000_000 };
}

fn in_words(edit: &Edit, graph: &StateDiagram) -> String {
    let state = |state| backticked(graph.name(state));
    match *edit {
        Edit::Flip(flipped) if graph.states[flipped].accepting => {
            format!("make {} not accepting", state(flipped))
        }
        Edit::Flip(flipped) => format!("make {} accepting", state(flipped)),
        Edit::Start { old, new } => match (old.map(state), new.map(state)) {
            (Some(old), Some(new)) => format!("start in {new}, not in {old}"),
            (None, new) => format!("start in {} too", new.unwrap_or_default()),
            (Some(old), None) => format!("do not start in {old}"),
        },
        Edit::Edge { from, ref label, old, new } => {
            let edge = format!(
                "edge from {} on {}",
                state(from),
                backticked(&spelling::label(label, Some(&graph.alphabet)))
            );
            match (old.map(state), new.map(state)) {
                (Some(old), Some(new)) => format!("send the {edge} to {new}, not to {old}"),
                (None, new) => format!("add an {edge} to {}", new.unwrap_or_default()),
                (Some(old), None) => format!("remove the {edge} to {old}"),
            }
        }
    }
}

/// How to give `subject` the language `wanted`, if it is written out or loaded and little is wrong.
pub fn hint(
    evaluator: &mut Evaluator,
    sources: &Sources,
    (subject, place): (NodeId, Span),
    wanted: &Term,
    scope: RepairScope,
) -> Result<Option<Hint>, Fault> {
    let (program, budget) = (evaluator.program, evaluator.budget);
    let subject = program.unwidened(subject);
    let given = match &program.node(subject).op {
        Op::Regex(literal) => {
            // Equal literals are one node, which knows only where the first of them stands.
            let place =
                if sources.text(place) == literal.text { place } else { program.span(subject) };
            return regex_hint(evaluator, (subject, place), literal, wanted, scope.steps);
        }
        Op::Given(index) => program.given(*index),
        _ => return Ok(None),
    };
    let graph = match &given.content {
        Content::NamedAutomaton(diagram) if diagram.automaton.size() <= MAX_TABLE_SIZE => {
            diagram.to_graph(budget)?
        }
        _ => return Ok(None),
    };
    let may_branch =
        scope.may_branch && given.written.as_ref().is_none_or(|written| written.is_nfa);
    let Some(repair) = repair(&graph, wanted, RepairScope { may_branch, ..scope }, budget)? else {
        return Ok(None);
    };
    let (edits, changes) =
        (repair.edits.len(), repair.edits.iter().map(|edit| in_words(edit, &graph)));
    let mut advice = format!(
        "{} would mend {}: {}",
        counted(edits, "edit"),
        backticked(&given.name),
        Vec::from_iter(changes).join("; ")
    );
    // A wider alphabet changes what `any` and `else` mean, so then the lines are left to the reader.
    let outgrows_alphabet =
        program.node(subject).alphabet.declared && repair.graph.alphabet != graph.alphabet;
    if outgrows_alphabet {
        advice += &format!(
            "; its alphabet must become {}",
            brief(&spelling::alphabet(&repair.graph.alphabet))
        );
    }
    let (mut labels, written) = (Vec::new(), given.written.iter().filter(|_| !outgrows_alphabet));
    for change in written.flat_map(|written| patch(written, &graph, &repair.graph, sources)) {
        let old = change.old.map(|span| format!("\n- {}", printable(sources.text(span))));
        advice.extend(
            old.into_iter().chain(change.new.iter().map(|line| format!("\n+ {}", printable(line)))),
        );
        labels.extend(change.old.map(|span| (span, "the slip may be here".to_owned())));
    }
    let stem = Path::new(&given.name).file_stem().unwrap_or_default().to_string_lossy();
    Ok(Some(Hint { edits, advice, labels, source: fa_block(&stem, &repair.graph) }))
}

/// The advice to give if `holds` is true once the regexes in `subject` are read the other way.
pub fn notation_hint(
    evaluator: &Evaluator,
    subject: NodeId,
    holds: impl FnOnce(&mut Evaluator) -> Result<bool, Fault>,
) -> Result<Option<String>, Limit> {
    let two_ways = |id| match &evaluator.program.node(id).op {
        Op::Regex(literal) if literal.other_reading.is_some() => Some(literal.notation.other()),
        _ => None,
    };
    let Some(other) = evaluator.program.reachable([subject]).into_iter().find_map(two_ways) else {
        return Ok(None);
    };
    let meaning = match other {
        Notation::Textbook => "`+` is union and `.` is concatenation",
        Notation::Unix => "`+` is one or more and `.` is any symbol",
    };
    let verdict = optional(NOTATION_STEPS, evaluator.budget, || {
        Ok(evaluator.in_other_notation(holds).unwrap_or(false))
    })?;
    Ok((verdict == Some(true)).then(|| {
        format!("it would be right after a line `notation {}`, where {meaning}", other.name())
    }))
}
