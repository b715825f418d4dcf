//! The assessment of machines, constructions, lists of words, numbers and truth values.

use super::solution::MAX_LISTED_WORDS;
use super::{AnswerGroup, Assessment, Closeness};
use crate::automata::descriptions::Description;
use crate::automata::follows::{Construction, check_table};
use crate::automata::output_closeness::output_agreement;
use crate::automata::{DiagramKind, Machine, Word, counting};
use crate::diagnostic::{Note, brief, brief_word, counted, sentence, some_of};
use crate::eval::{EvalError, Evaluator};
use crate::explain::diagnosis::machine_reason;
use crate::explain::repairs::machine_hint;
use crate::explain::runs::{Run, shown_word};
use crate::explain::wrong_cell::{describe, reason, unmerged};
use crate::ir::NodeId;
use crate::source::Sources;
use std::sync::Arc;

/// The most words that a summary lists.
const MAX_SUMMARY_WORDS: usize = 8;

fn right() -> Assessment {
    Assessment { is_right: true, ..Assessment::default() }
}

fn group(identity: String, summary: String) -> Option<AnswerGroup> {
    Some(AnswerGroup { identity, summary, first_words: Vec::new() })
}

/// A number or a truth value, of which any hint would give the answer away.
pub fn plain<T: PartialEq + ToString>(found: T, wanted: &T) -> Assessment {
    if found == *wanted {
        return right();
    }
    let text = brief(&found.to_string());
    Assessment {
        findings: vec![format!("Not correct: it is not {text}.").into()],
        group: group(text.clone(), format!("answers {text}")),
        ..Assessment::default()
    }
}

/// `advice_from` is the texts that a repair would edit, if advice is wanted.
pub fn machine(
    evaluator: &mut Evaluator,
    value: NodeId,
    wanted: &Machine,
    is_start_free: bool,
    advice_from: Option<&Sources>,
) -> Result<Assessment, EvalError> {
    let budget = evaluator.budget;
    let given = evaluator.machine(value)?;
    // What a Moore machine writes first is lost in its Mealy form.
    let as_mealy = |machine: &Machine| Machine::new(Arc::new(machine.to_mealy()), budget);
    let is_moore = given.diagram.kind == DiagramKind::Moore;
    let closeness = || output_agreement(&given.diagram, &wanted.diagram, budget);
    let mealy_forms = if is_moore { Some([as_mealy(&given)?, as_mealy(wanted)?]) } else { None };
    let (given, wanted) = match &mealy_forms {
        Some([given, wanted]) if is_start_free => (given, wanted),
        _ => (&*given, wanted),
    };
    let Some(input) = given.first_difference(wanted, budget)? else { return Ok(right()) };
    let behaviour = |machine: &Machine, verbs: [&str; 2]| -> Result<String, EvalError> {
        let run = machine.run(&input, budget)?;
        Ok(if run.finished {
            format!("{} {}", verbs[0], shown_word(&run.output()))
        } else {
            format!("{} a missing edge", verbs[1])
        })
    };
    let does = behaviour(given, ["writes", "meets"])?;
    let should = behaviour(wanted, ["write", "meet"])?;
    let summary = format!("on {} it {does}, but should {should}", shown_word(&input));
    let path = Run::through(given.diagram.clone(), &input, budget)?.path();
    let minimal = given.minimized(budget)?;
    let differs_only_at_start = match &mealy_forms {
        Some([given, wanted]) => given.first_difference(wanted, budget)?.is_none(),
        None => false,
    };
    let closeness = Closeness::Agreement(closeness()?);
    // Advice comes last, so that it cannot use up the steps that the mark needs.
    let mut repair = None;
    let mut reason = None;
    if let Some(sources) = advice_from {
        if let Some(constant) = evaluator.program.as_constant(value) {
            repair = machine_hint(constant, wanted, is_moore && is_start_free, sources, budget)?;
        }
        if repair.is_none() {
            reason = machine_reason(given, None, wanted, &input, budget)?;
        }
    }
    Ok(Assessment {
        differs_only_at_start,
        closeness,
        findings: vec![Note {
            text: format!("Not correct: {summary}."),
            details: vec![format!("The run: {path}.")],
        }],
        advice: Vec::from_iter(reason.map(|reason| Note::from(sentence(&reason.text)))),
        repair: repair.map(|hint| hint.help),
        group: group(format!("{:?} {:?}", minimal.states, minimal.edges), summary),
        ..Assessment::default()
    })
}

pub fn construction(
    evaluator: &mut Evaluator,
    value: NodeId,
    wanted: &Construction,
    inputs: &[Construction],
) -> Result<Assessment, EvalError> {
    let budget = evaluator.budget;
    let automaton = evaluator.automaton(value)?;
    let given = automaton.to_diagram(budget)?;
    let check = check_table(&given, wanted, budget)?;
    let Some(wrong) = &check.first_wrong else { return Ok(right()) };
    let cell = describe(wrong, &given, &check);
    let mut summary = format!("{} {}", cell.place, cell.remedy);
    let count = format!("{} of {}", check.written_right, counted(check.written_cells, "cell"));
    let mut closeness = Closeness::Cells(check.score);
    let mut findings = vec![
        format!("Not correct: {count} are right. The first that is wrong is {}.", cell.place)
            .into(),
    ];
    findings.extend(cell.form.map(|form| format!("The nearest standard form is {form}.").into()));
    let mut advice = vec![format!("It {}.", cell.remedy).into()];
    advice.extend(
        reason(&given, wanted, &check, budget)?.map(|why| format!("The reason: {why}.").into()),
    );
    if let Some(reason) = unmerged(&automaton, wanted, budget)? {
        findings = vec!["Not correct: it has states that must merge.".into()];
        advice = vec![format!("Its {reason}.").into()];
        summary = reason;
    }
    // A copy of the question has many cells right, and shows no work.
    for input in inputs {
        let copied = check_table(&given, input, budget)?.score;
        if copied.right.saturating_mul(check.score.all)
            > check.score.right.saturating_mul(copied.all)
        {
            closeness = Closeness::Unmeasured;
            findings.push("It is nearer to the automaton in the question than to the result, so it earns nothing.".into());
            break;
        }
    }
    Ok(Assessment {
        closeness,
        findings,
        advice,
        group: group(format!("{summary} {count}"), summary),
        ..Assessment::default()
    })
}

/// The words of an answer. A longer list is cut, and so is wrong whatever follows.
fn listed(evaluator: &mut Evaluator, value: NodeId) -> Result<Vec<Word>, EvalError> {
    Ok(counting::first_words(&evaluator.term(value)?, MAX_LISTED_WORDS + 1, evaluator.budget)?)
}

fn spelt<'w>(words: impl IntoIterator<Item = &'w Word>) -> String {
    some_of(words.into_iter().map(|word| brief_word(word)), MAX_SUMMARY_WORDS)
}

pub fn some_words(
    evaluator: &mut Evaluator,
    value: NodeId,
    language: &Description,
    wanted: usize,
) -> Result<Assessment, EvalError> {
    let words = listed(evaluator, value)?;
    let mut outsiders = Vec::new();
    for word in &words {
        if !language.accepts(word, evaluator.budget)? {
            outsiders.push(word);
        }
    }
    if outsiders.is_empty() && (wanted..=MAX_LISTED_WORDS).contains(&words.len()) {
        return Ok(right());
    }
    let summary = match outsiders[..] {
        [] => format!(
            "the list has {}, but {wanted} are asked for",
            counted(words.len(), "different word")
        ),
        [only] => format!("{} is not in the language", shown_word(only)),
        _ => format!("{} are not in the language", spelt(outsiders.iter().copied())),
    };
    let closeness = match words.len() {
        ..=MAX_LISTED_WORDS => Closeness::Words {
            right: words.len() - outsiders.len(),
            wrong: outsiders.len(),
            wanted,
        },
        _ => Closeness::Unmeasured,
    };
    Ok(Assessment {
        closeness,
        findings: vec![format!("Not correct: {summary}.").into()],
        group: group(summary.clone(), summary),
        ..Assessment::default()
    })
}

pub fn ticks(
    evaluator: &mut Evaluator,
    value: NodeId,
    members: &[Word],
    others: &[Word],
) -> Result<Assessment, EvalError> {
    let ticked = listed(evaluator, value)?;
    let missed: Vec<_> = members.iter().filter(|word| !ticked.contains(word)).collect();
    let extra: Vec<_> = ticked.iter().filter(|word| !members.contains(word)).collect();
    let advice = match (extra.first(), missed.first()) {
        (None, None) => return Ok(right()),
        (Some(word), _) if !others.contains(word) => {
            format!("{} is not one of the listed words.", shown_word(word))
        }
        (Some(word), _) => format!("Look again at {}.", shown_word(word)),
        (None, Some(word)) => format!("Look again at {}.", shown_word(word)),
    };
    let share = |wrong: usize, all: usize| wrong as f64 / all.max(1) as f64;
    let agreement = 1.0 - share(missed.len(), members.len()) - share(extra.len(), others.len());
    let parts = [("wrongly has", &extra), ("lacks", &missed)]
        .into_iter()
        .filter(|(_, words)| !words.is_empty());
    let summary = Vec::from_iter(
        parts.map(|(verb, words)| format!("{verb} {}", spelt(words.iter().copied()))),
    )
    .join("; ");
    Ok(Assessment {
        closeness: Closeness::Agreement(agreement.max(0.0)),
        findings: vec![
            format!(
                "Not correct: the list is wrong about {}.",
                counted(missed.len() + extra.len(), "word")
            )
            .into(),
        ],
        advice: vec![advice.into()],
        group: group(format!("{ticked:?}"), summary),
        ..Assessment::default()
    })
}
