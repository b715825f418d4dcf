//! Outlines: what a script defines, as far as its syntax tells, and which statements each
//! definition needs.

use super::Session;
use crate::automata::Budget;
use crate::diagnostic::Diagnostic;
use crate::source::SourceId;
use crate::syntax::ast::{ExprKind, Intent, Statement, StatementKind};
use crate::syntax::{Parsed, parse};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::Path;

pub struct Outline {
    pub definitions: Vec<OutlineEntry>,
    pub(super) source: SourceId,
    pub(super) parsed: Parsed,
}

pub struct OutlineEntry {
    pub name: String,
    pub line: usize,
    /// It is a function, or another definition uses it.
    pub is_helper: bool,
    /// The path that it merely loads, as written.
    pub loads: Option<String>,
    /// Its place among the statements.
    pub(super) index: usize,
}

fn loaded_by(statement: &Statement) -> Option<String> {
    let StatementKind::Let { body, .. } = &statement.kind else { return None };
    let ExprKind::Call(function, arguments) = &body.kind else { return None };
    let file = arguments.first().filter(|_| function.text == "load")?.as_atom()?;
    Some(file.text.clone())
}

impl Session {
    /// Parses `text` as the file `name`.
    pub(crate) fn outline(&mut self, name: &str, text: String) -> Result<Outline, Diagnostic> {
        let source = self.compiler.add_script(Path::new(name), text);
        self.outline_of(source, &self.budget())
    }

    pub(super) fn outline_of(
        &self,
        source: SourceId,
        budget: &Budget,
    ) -> Result<Outline, Diagnostic> {
        let parsed =
            parse(source, &self.sources().get(source).text, budget).map_err(Diagnostic::limit)?;
        let mut helpers = FxHashSet::default();
        for statement in &parsed.statements {
            if let StatementKind::Let { name, parameters, body } = &statement.kind {
                helpers.extend(body.names().into_iter().filter(|used| *used != name.text));
                helpers.extend(parameters.is_some().then(|| name.text.clone()));
            }
        }
        let entry = |(index, statement): (usize, &Statement)| {
            let name = statement.defined_name()?.text.clone();
            let line = self.sources().line(statement.span);
            Some(OutlineEntry {
                is_helper: helpers.contains(&name),
                name,
                line,
                loads: loaded_by(statement),
                index,
            })
        };
        let definitions = parsed.statements.iter().enumerate().filter_map(entry).collect();
        Ok(Outline { definitions, source, parsed })
    }
}

impl Outline {
    /// Whether it is a sound script that neither defines nor imports anything.
    pub fn is_blank(&self) -> bool {
        let imports = self
            .parsed
            .statements
            .iter()
            .any(|statement| matches!(statement.kind, StatementKind::Import(_)));
        self.definitions.is_empty() && self.parsed.errors.is_empty() && !imports
    }

    /// For each statement, whether the one at `target` needs it: the definitions that it names, the
    /// alphabet and notation in force at each, and the imports if some name is not defined here.
    pub(super) fn needed_by(&self, target: usize) -> Vec<bool> {
        let statements = &self.parsed.statements;
        let mut definitions: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for entry in self.definitions.iter().filter(|entry| entry.index < target) {
            definitions.entry(&entry.name).or_default().push(entry.index);
        }
        let mut chosen = vec![false; statements.len()];
        let mut pending = vec![target];
        let mut needs_imports = false;
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut chosen[index], true)
                && let StatementKind::Let { body, .. } = &statements[index].kind
            {
                for name in body.names() {
                    // All its definitions are taken, so that a second one is an error and not a
                    // choice.
                    match definitions.get_mut(&*name) {
                        Some(places) => pending.append(places),
                        None => needs_imports = true,
                    }
                }
            }
        }
        // Going backwards: whether a chosen statement still lacks its alphabet, and its notation.
        let mut lacks_alphabet = false;
        let mut lacks_notation = false;
        for (statement, chosen) in statements.iter().zip(&mut chosen).take(target + 1).rev() {
            match statement.kind {
                StatementKind::Alphabet(_) => *chosen = std::mem::take(&mut lacks_alphabet),
                StatementKind::Notation(_) => *chosen = std::mem::take(&mut lacks_notation),
                StatementKind::Import(_) | StatementKind::Broken(Intent::Import) => {
                    *chosen = needs_imports
                }
                StatementKind::Broken(Intent::Setting) => {
                    *chosen = lacks_alphabet || lacks_notation
                }
                _ => {
                    lacks_alphabet |= *chosen;
                    lacks_notation |= *chosen;
                }
            }
        }
        chosen
    }
}
