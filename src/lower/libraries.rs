//! Libraries: other scripts, as `import` and `load` see them: their definitions alone.

use super::inputs::read_script;
use super::lowerer::Lowerer;
use super::scope::Scope;
use crate::automata::Limit;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::formats::Format;
use crate::ir::NodeId;
use crate::source::Span;
use crate::spelling::printable;
use crate::stack::nested;
use crate::store::unreadable;
use crate::syntax::ast::Atom;
use crate::syntax::parse;
use std::path::Path;

const MAX_IMPORT_DEPTH: usize = 200;

impl Lowerer<'_> {
    /// The definitions of another script, whose other statements stay silent.
    fn library(
        &mut self,
        path: &Path,
        true_path: &Path,
        text: String,
        span: Span,
    ) -> Option<Scope> {
        if let Some(known) = self.unit.libraries.get(true_path) {
            return Some(known.clone());
        } else if self.unit.reading.iter().any(|reading| reading == true_path) {
            let message = format!("{} needs itself", backticked(&path.to_string_lossy()));
            self.report(
                Diagnostic::error(Code::ImportCycle, message)
                    .at(span, "this file is already being read")
                    .help("move what both files need to a third one"),
            );
            return None;
        } else if self.unit.reading.len() >= MAX_IMPORT_DEPTH {
            self.give_up(Limit::Size("files that import one another", MAX_IMPORT_DEPTH), span);
            return None;
        }
        let source = self.compiler.add_script(path, text);
        let parsed = match parse(source, &self.compiler.sources.get(source).text, self.budget) {
            Ok(parsed) => parsed,
            Err(limit) => {
                self.give_up(limit, span);
                return None;
            }
        };
        if !parsed.errors.is_empty()
            && Format::of_path(path).is_some_and(|format| format != Format::Fa)
        {
            let name = printable(&path.to_string_lossy());
            self.report(
                Diagnostic::error(Code::NotAScript, format!("{name} is not a script"))
                    .at(span, "imported here")
                    .help(format!("write `let A = load({})`", self.text(span))),
            );
            return None;
        }
        parsed.errors.into_iter().for_each(|error| self.report(error));
        let mut scope = Scope::new(self.compiler.options.defaults.clone());
        let notation_settled = std::mem::take(&mut self.unit.notation_settled);
        let redefines = std::mem::take(&mut self.unit.redefines);
        self.unit.reading.push(true_path.to_owned());
        nested(|| {
            self.inner(&mut scope)
                .script(&parsed.statements, |_, s| s.prepares() || s.defined_name().is_some())
        });
        self.unit.reading.pop();
        self.unit.notation_settled = notation_settled;
        self.unit.redefines = redefines;
        self.unit.libraries.insert(true_path.to_owned(), scope.clone());
        Some(scope)
    }

    pub(super) fn last_definition(
        &mut self,
        path: &Path,
        true_path: &Path,
        text: String,
        span: Span,
    ) -> NodeId {
        let Some(scope) = self.library(path, true_path, text, span) else { return NodeId::UNKNOWN };
        let last = scope.names.values().rev().find_map(|&id| self.compiler.definition(id).value());
        let name = path.to_string_lossy();
        let Some(value) = last else {
            let message = format!("{} defines no value", printable(&name));
            let error = Diagnostic::error(Code::NothingToLoad, message);
            return self.fail(
                error
                    .at(span, "loaded here")
                    .help("give the value a name, with `let Name = …` or `dfa Name { … }`"),
            );
        };
        let node = self.node(value).clone();
        if node.alphabet.declared
            || self.scope.setting.alphabet.is_none()
            || node.ty.shape().is_none()
        {
            return value;
        }
        let alphabet = self.alphabet_for(&node.alphabet.symbols, &name, span);
        self.widen(value, &alphabet.symbols, span)
    }

    fn imported(&mut self, file: &Atom) -> Option<Scope> {
        let path = self.path(file).filter(|path| !self.awaits_saving(path))?;
        let name = path.to_string_lossy();
        let opened = self.compiler.files.open(&path).map_err(|error| unreadable(&name, &error));
        let read = opened
            .and_then(|(true_path, mut input)| Ok((true_path, read_script(&name, &mut input)?)));
        match read {
            Ok((true_path, (text, warning))) => {
                if let Some(warning) = warning {
                    self.report(warning.at(file.span, "imported here"));
                }
                self.library(&path, &true_path, text, file.span)
            }
            Err(error) => {
                self.report(error.at(file.span, "imported here"));
                None
            }
        }
    }

    pub(super) fn import(&mut self, file: &Atom) {
        let Some(library) = self.imported(file) else {
            self.scope.is_incomplete = true;
            return;
        };
        self.scope.is_incomplete |= library.is_incomplete;
        for (name, id) in library.names {
            let place = |id| self.compiler.definition(id).name_span;
            if self.scope.names.get(&name).is_none_or(|&known| place(known) != place(id)) {
                self.check_unclaimed(&name, file.span);
                self.scope.names.insert(name, id);
            }
        }
    }
}
