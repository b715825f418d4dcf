//! The assessment of machines, constructions, lists of words, numbers and truth values.

use super::assessor::Assessor;
use super::solution::MAX_LISTED_WORDS;
use super::{AnswerGroup, Assessment, Closeness};
use crate::automata::descriptions::Description;
use crate::automata::follows::{Construction, check_table};
use crate::automata::output_closeness::output_agreement;
use crate::automata::{DiagramKind, Machine, Word};
use crate::diagnostic::{Note, brief, brief_word, counted, some_of};
use crate::eval::EvalError;
use crate::explain::diagnosis::machine_reason;
use crate::explain::repairs::machine_hint;
use crate::explain::runs::{Run, shown_word};
use crate::explain::wrong_cell::TableReport;
use std::sync::Arc;

/// The most words that a summary lists.
const MAX_SUMMARY_WORDS: usize = 8;

/// A number or a truth value, of which any hint would give the answer away.
pub fn plain<T: PartialEq + ToString>(found: T, wanted: &T) -> Assessment {
    if found == *wanted {
        return Assessment::right();
    }
    let text = brief(&found.to_string());
    Assessment {
        findings: vec![format!("Not correct: it is not {text}.").into()],
        group: Some(AnswerGroup::new(text.clone(), format!("answers {text}"))),
        ..Assessment::default()
    }
}

fn spelt(words: &[&Word]) -> String {
    some_of(words.iter().map(|word| brief_word(word)), MAX_SUMMARY_WORDS)
}

impl Assessor<'_> {
    pub(super) fn machine(
        &mut self,
        wanted: &Machine,
        is_start_free: bool,
    ) -> Result<Assessment, EvalError> {
        let budget = self.evaluator.budget;
        let given = self.evaluator.machine(self.value)?;
        // What a Moore machine writes first is lost in its Mealy form.
        let as_mealy = |machine: &Machine| Machine::new(Arc::new(machine.to_mealy()), budget);
        let is_moore = given.diagram.kind == DiagramKind::Moore;
        let closeness = || output_agreement(&given, wanted, budget);
        let mealy_forms =
            if is_moore { Some([as_mealy(&given)?, as_mealy(wanted)?]) } else { None };
        let (given, wanted) = match &mealy_forms {
            Some([given, wanted]) if is_start_free => (given, wanted),
            _ => (&*given, wanted),
        };
        let Some(input) = given.first_difference(wanted, budget)? else {
            return Ok(Assessment::right());
        };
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
        if self.wants_advice {
            if let Some(constant) = self.evaluator.program.as_constant(self.value) {
                repair = machine_hint(
                    constant,
                    wanted,
                    is_moore && is_start_free,
                    self.sources,
                    budget,
                )?;
            }
            if repair.is_none() {
                reason = machine_reason(given, None, wanted, &input, budget)?;
            }
        }
        let identity = format!("{:?} {:?}", minimal.states, minimal.edges);
        Ok(Assessment {
            differs_only_at_start,
            closeness,

            advice: Vec::from_iter(reason.map(Note::from)),
            repair: repair.map(|hint| hint.help),
            group: Some(AnswerGroup::new(identity, summary.clone())),
            ..Assessment::wrong(summary, vec![format!("The run: {path}.")])
        })
    }

    pub(super) fn construction(
        &mut self,
        wanted: &Construction,
        inputs: &[Construction],
    ) -> Result<Assessment, EvalError> {
        let budget = self.evaluator.budget;
        let Some(table) = TableReport::of(&self.evaluator.automaton(self.value)?, wanted, budget)?
        else {
            return Ok(Assessment::right());
        };
        let TableReport { score, count, place, remedy, .. } = table;
        let mut summary = format!("{place} {remedy}");
        let mut closeness = Closeness::Cells(score);
        let mut findings = vec![
            format!("Not correct: {count} are right. The first that is wrong is {place}.").into(),
        ];
        findings
            .extend(table.form.map(|form| format!("The nearest standard form is {form}.").into()));
        let mut advice = vec![format!("It {remedy}.").into()];
        advice.extend(table.reason.map(|why| format!("The reason: {why}.").into()));
        if let Some(reason) = table.unmerged {
            findings = vec!["Not correct: it has states that must merge.".into()];
            advice = vec![format!("Its {reason}.").into()];
            summary = reason;
        }
        // A copy of the question has many cells right, and shows no work.
        for input in inputs {
            let copied = check_table(&table.given, input, budget)?.score;
            if copied.right.saturating_mul(score.all) > score.right.saturating_mul(copied.all) {
                closeness = Closeness::Unmeasured;
                findings.push("It is nearer to the automaton in the question than to the result, so it earns nothing.".into());
                break;
            }
        }
        let group = Some(AnswerGroup::new(format!("{summary} {count}"), summary));
        Ok(Assessment { closeness, findings, advice, group, ..Assessment::default() })
    }

    /// The words of an answer. A longer list is cut, and so is wrong whatever follows.
    fn listed(&mut self) -> Result<Vec<Word>, EvalError> {
        self.evaluator.first_words(self.value, MAX_LISTED_WORDS + 1)
    }

    pub(super) fn some_words(
        &mut self,
        language: &Description,
        wanted: usize,
    ) -> Result<Assessment, EvalError> {
        let words = self.listed()?;
        let mut outsiders = Vec::new();
        for word in &words {
            if !language.accepts(word, self.evaluator.budget)? {
                outsiders.push(word);
            }
        }
        if outsiders.is_empty() && (wanted..=MAX_LISTED_WORDS).contains(&words.len()) {
            return Ok(Assessment::right());
        }
        let summary = match outsiders[..] {
            [] => format!(
                "the list has {}, but {wanted} are asked for",
                counted(words.len(), "different word")
            ),
            [only] => format!("{} is not in the language", shown_word(only)),
            _ => format!("{} are not in the language", spelt(&outsiders)),
        };
        let closeness = match words.len() {
            ..=MAX_LISTED_WORDS => Closeness::Words {
                right: words.len() - outsiders.len(),
                wrong: outsiders.len(),
                wanted,
            },
            _ => Closeness::Unmeasured,
        };
        Ok(Assessment { closeness, ..Assessment::wrong(summary, Vec::new()) })
    }

    pub(super) fn ticks(
        &mut self,
        members: &[Word],
        others: &[Word],
    ) -> Result<Assessment, EvalError> {
        let ticked = self.listed()?;
        let missed: Vec<_> = members.iter().filter(|word| !ticked.contains(word)).collect();
        let extra: Vec<_> = ticked.iter().filter(|word| !members.contains(word)).collect();
        let advice = match (extra.first(), missed.first()) {
            (None, None) => return Ok(Assessment::right()),
            (Some(word), _) if !others.contains(word) => {
                format!("{} is not one of the listed words.", shown_word(word))
            }
            (Some(word), _) | (None, Some(word)) => format!("Look again at {}.", shown_word(word)),
        };
        let share = |wrong: usize, all: usize| wrong as f64 / all.max(1) as f64;
        let agreement = 1.0 - share(missed.len(), members.len()) - share(extra.len(), others.len());
        let clause = |(verb, words): (_, &[&Word])| {
            (!words.is_empty()).then(|| format!("{verb} {}", spelt(words)))
        };
        let clauses =
            [("wrongly has", &extra[..]), ("lacks", &missed[..])].into_iter().filter_map(clause);
        let summary = Vec::from_iter(clauses).join("; ");
        let count = counted(missed.len() + extra.len(), "word");
        Ok(Assessment {
            closeness: Closeness::Agreement(agreement.max(0.0)),
            findings: vec![format!("Not correct: the list is wrong about {count}.").into()],
            advice: vec![advice.into()],
            group: Some(AnswerGroup::new(format!("{ticked:?}"), summary)),
            ..Assessment::default()
        })
    }
}
