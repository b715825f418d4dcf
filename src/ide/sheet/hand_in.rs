//! The file that is handed in: the texts of all tasks joined, and parted again.

use super::tasks::{Sheet, SheetTask, setting_lines};
use crate::ide::analysis::Analysis;
use crate::ir::{NodeId, Problem, Setting};
use crate::lower::ReferenceKind;
use crate::source::TextEdit;
use crate::spelling::fresh_name;
use crate::syntax::ast::StatementKind;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// With its name after it, this line begins each task's part of the file.
const HEADING: &str = "# Task ";

/// The lines that undo what earlier tasks have put in force, where the text does not do so itself.
fn resets(answer: &Analysis, wanted: &Setting, in_force: &Setting) -> String {
    let opening = answer.script.statements.iter().take_while(|statement| statement.prepares());
    let mut in_force = in_force.clone();
    for statement in opening {
        match statement.kind {
            StatementKind::Notation(_) => in_force.notation = wanted.notation,
            StatementKind::Alphabet(_) => in_force.alphabet.clone_from(&wanted.alphabet),
            _ => {}
        }
    }
    in_force.change_to(wanted)
}

/// The text, with other names for its helpers where theirs are `taken`. All of them then are.
fn with_free_names(answer: &Analysis, task: &str, taken: &mut FxHashSet<String>) -> String {
    let defined =
        Vec::from_iter(answer.script.statements.iter().filter_map(|it| it.defined_name()));
    let mut edits = Vec::new();
    for helper in defined.iter().filter(|name| !name.text.eq_ignore_ascii_case(task)) {
        if taken.insert(helper.text.to_lowercase()) {
            continue;
        }
        let numbered = |primes| format!("{task}_{}{}", helper.text, "'".repeat(primes));
        let name = fresh_name(0, numbered, |name| {
            !taken.contains(&name.to_lowercase()) && defined.iter().all(|other| other.text != name)
        });
        taken.insert(name.to_lowercase());
        let uses = answer.script.references.iter().filter(|mention| {
            mention.kind == ReferenceKind::Name && mention.definition == helper.span
        });
        let sites = FxHashSet::from_iter(uses.map(|mention| mention.site).chain([helper.span]));
        edits.extend(sites.into_iter().map(|site| TextEdit::new(site, &name)));
    }
    answer.sources().edited(answer.sources().whole(answer.source), edits)
}

/// The definition that answers a problem in any script, with those that it uses.
fn extracted(file: &Analysis, problem: &Problem) -> Option<String> {
    let local = || file.session.all_definitions().filter(|it| it.statement.source == file.source);
    let is_shown = |name: &str| problem.given.iter().any(|given| given.name == name);
    let answer = (local().find(|it| it.name == problem.name))
        .or_else(|| local().find(|it| it.name.to_lowercase() == problem.name.to_lowercase()))
        .filter(|answer| !is_shown(&answer.name))?;
    let mut needed = BTreeMap::new();
    let mut pending = vec![answer];
    while let Some(definition) = pending.pop() {
        if needed.insert(definition.statement, definition).is_none() {
            let inside =
                file.script.references.iter().filter(|it| definition.statement.contains(it.site));
            pending.extend(
                inside.filter_map(|used| local().find(|it| it.name_span == used.definition)),
            );
        }
    }
    let mut text = String::new();
    let mut in_force = String::new();
    for (statement, definition) in needed {
        let lines = setting_lines(&definition.setting.or(&problem.setting));
        if lines != in_force {
            text += &lines;
            in_force = lines;
        }
        text += &format!("{}\n", file.sources().text(statement));
    }
    Some(text)
}

impl Sheet {
    /// One script of all answers, in which no task's names or alphabet bear on another's. There is
    /// a text, or none, for each task.
    pub fn hand_in(&self, answers: &[Option<String>]) -> String {
        let names = self.tasks.iter().map(|task| task.problem.name.to_lowercase());
        let mut taken = FxHashSet::from_iter(names);
        let mut in_force: Option<Setting> = None;
        let mut parts = Vec::new();
        for (SheetTask { problem, .. }, text) in self.tasks.iter().zip(answers) {
            let Some(text) = text else { continue };
            let answer = Analysis::unrun(&self.workspace, text);
            let wanted = &problem.setting;
            let resets = resets(&answer, wanted, in_force.as_ref().unwrap_or(wanted));
            let text = with_free_names(&answer, &problem.name, &mut taken);
            parts.push(format!("{HEADING}{}\n{resets}{}\n", problem.name, text.trim_end()));
            in_force = Some(answer.session.setting().or(wanted));
        }
        parts.join("\n")
    }

    /// For each task, its text in a file that was downloaded, written by hand, or is this sheet
    /// filled in. A key or another sheet holds none.
    pub fn answers_in(&self, file: &Analysis) -> Vec<Option<String>> {
        let is_this_task = |(theirs, task): (&Problem, &SheetTask)| {
            let ours = &task.problem;
            (&theirs.name, &theirs.title) == (&ours.name, &ours.title)
                && theirs.answer == NodeId::UNKNOWN
        };
        let mut answers = vec![None; self.tasks.len()];
        if !file.script.problems.iter().zip(&self.tasks).all(is_this_task) {
            return answers;
        }
        let mut current: Option<usize> = None;
        for line in file.text().lines().filter(|_| file.script.problems.is_empty()) {
            let name = line.strip_prefix(HEADING);
            match self.tasks.iter().position(|task| Some(&*task.problem.name) == name) {
                Some(index) => current = Some(index),
                None => {
                    let text = current.map(|index| answers[index].get_or_insert_with(String::new));
                    text.into_iter().for_each(|text| text.extend([line, "\n"]));
                }
            }
        }
        let whole = |(text, task): (Option<String>, &SheetTask)| {
            text.map(|text| format!("{}\n", text.trim_end()))
                .or_else(|| extracted(file, &task.problem))
        };
        answers.into_iter().zip(&self.tasks).map(whole).collect()
    }
}
