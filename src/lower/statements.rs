//! Statements, and the names that they define.

use super::{Definition, DefinitionId, Function, Lowerer, Meaning, Scope};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::files::true_path;
use crate::formats::Format;
use crate::ir::{Action, NodeId, Step, Type};
use crate::source::Span;
use crate::spelling::Notation;
use crate::spelling::RESERVED_WORDS;
use crate::syntax::ast::{Atom, Expr, Intent, Item, Statement, StatementKind};
use std::path::Path;
use std::sync::Arc;

impl Lowerer<'_> {
    /// Lowers the chosen statements of one file.
    pub fn script(&mut self, statements: &[Statement], chosen: impl Fn(usize, &Statement) -> bool) {
        self.unit.notation_settled |=
            statements.iter().any(|s| matches!(s.kind, StatementKind::Notation(_)));
        for (index, statement) in statements.iter().enumerate() {
            if chosen(index, statement) && !self.unit.exhausted {
                self.statement(statement);
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let (errors, span) = (self.unit.diagnostics.errors, statement.span);
        (self.sites, self.mentions) = Default::default();
        match &statement.kind {
            StatementKind::Alphabet(Item::Atom(atom)) if atom.word() == Some("none") => {
                self.scope.setting.alphabet = None
            }
            StatementKind::Alphabet(item) => {
                self.scope.setting.alphabet = self.alphabet(item);
                self.scope.doubtful |= self.scope.setting.alphabet.is_none();
            }
            StatementKind::Notation(name) => self.notation(name),
            StatementKind::Block(block) => {
                let value = self.block(block, span);
                self.define(&block.name, Meaning::Value(value), span, errors);
            }
            StatementKind::Let { name, parameters, body } => {
                let meaning = match parameters {
                    Some(parameters) => self.function(parameters, body),
                    None => Meaning::Value(self.expr(body)),
                };
                self.define(name, meaning, span, errors);
            }
            StatementKind::Assert { variables, claim, message } => {
                let value = if variables.is_empty() {
                    self.truth(claim)
                } else {
                    self.law(variables, claim)
                };
                let variables = variables.iter().map(|variable| variable.text.clone()).collect();
                let message = message.as_ref().map(|message| message.text.clone());
                self.add_step(Action::Assert { variables, message }, value, claim.span, span);
            }
            StatementKind::Print(expr) => self.step(Action::Print, expr, span),
            StatementKind::Bare(expr) => self.step(Action::Show, expr, span),
            StatementKind::Explain(expr) => self.step(Action::Explain, expr, span),
            StatementKind::Save { value, path } => self.save(value, path, span),
            StatementKind::Import(path) => self.import(path),
            StatementKind::Problem { name, title, fields } => {
                self.problem(name, title.as_ref(), fields)
            }
            StatementKind::Broken(Intent::Define(name)) => {
                if !self.scope.names.contains_key(&name.text) {
                    self.record(name, Meaning::Value(NodeId::UNKNOWN), span);
                }
            }
            StatementKind::Broken(Intent::Settle | Intent::Import) => self.scope.doubtful = true,
            StatementKind::Broken(Intent::Other) => {}
        }
    }

    fn notation(&mut self, name: &Atom) {
        match Notation::named(&name.text) {
            Some(notation) => self.scope.setting.notation = Some(notation),
            None => self.report(
                Diagnostic::error(
                    Code::UnknownNotation,
                    format!("there is no notation {}", backticked(&name.text)),
                )
                .at(name.span, "unknown")
                .help(
                    "write `notation textbook`, where `+` is union, or `notation unix`, where it \
                     is one or more",
                ),
            ),
        }
    }

    fn step(&mut self, action: Action, expr: &Expr, statement: Span) {
        let value = self.expr(expr);
        self.add_step(action, value, expr.span, statement);
    }

    pub fn add_step(&mut self, action: Action, value: NodeId, span: Span, statement: Span) {
        let (sites, setting) = (std::mem::take(&mut self.sites), self.scope.setting.clone());
        self.unit.steps.push(Step { action, value, span, statement, sites, setting });
    }

    fn save(&mut self, expr: &Expr, file: &Atom, statement: Span) {
        let value = self.language_or_machine(expr);
        let Some(path) = self.path(file) else { return };
        if let Err(error) = format_to_write(&path) {
            return self.report(error.at(file.span, "cannot be written"));
        }
        self.unit.unsaved.insert(true_path(&path));
        self.add_step(Action::Save { path, span: file.span }, value, expr.span, statement);
    }

    /// Reports a name that is a keyword, or that is twice among parameters or variables.
    pub(super) fn check_new_names(&mut self, names: &[Atom]) {
        let mut seen = rustc_hash::FxHashMap::default();
        for name in names {
            if RESERVED_WORDS.into_iter().any(|word| name.word() == Some(word)) {
                self.report(
                    Diagnostic::error(
                        Code::ReservedName,
                        format!("{} is a keyword, and cannot name a value", backticked(&name.text)),
                    )
                    .at(name.span, "a keyword")
                    .help("choose another name; capitals make a name differ"),
                );
            } else if let Some(first) = seen.insert(&name.text, name.span) {
                self.report_duplicate(&name.text, name.span, first);
            }
        }
    }

    pub(super) fn report_duplicate(&mut self, name: &str, again: Span, first: Span) {
        self.report(
            Diagnostic::error(
                Code::DuplicateName,
                format!("{} is defined twice", backticked(name)),
            )
            .at(again, "defined again here")
            .at(first, "first defined here")
            .help("remove or rename one of them"),
        );
    }

    /// Checks the body once with unknown arguments, which also finds the names that it uses.
    fn function(&mut self, parameters: &[Atom], body: &Expr) -> Meaning {
        self.check_new_names(parameters);
        let parameters: Vec<_> =
            parameters.iter().map(|parameter| parameter.text.clone()).collect();
        self.locals = parameters.iter().map(|name| (name.clone(), NodeId::UNKNOWN)).collect();
        self.expr(body);
        self.locals.clear();
        let named =
            |&(_, id): &(Span, DefinitionId)| (self.compiler.definitions[id].name.clone(), id);
        let names = self.mentions.names.iter().map(named).collect();
        let scope =
            Scope { setting: self.scope.setting.clone(), names, doubtful: self.scope.doubtful };
        Meaning::Function(Arc::new(Function { parameters, body: body.clone(), scope }))
    }

    /// A definition with errors since the count `errors` stands for something unknown.
    fn define(&mut self, name: &Atom, meaning: Meaning, statement: Span, errors: usize) {
        self.check_new_names(std::slice::from_ref(name));
        self.check_unclaimed(&name.text, name.span);
        let sound = self.unit.diagnostics.errors == errors;
        self.record(name, if sound { meaning } else { Meaning::Value(NodeId::UNKNOWN) }, statement);
    }

    pub(super) fn check_unclaimed(&mut self, name: &str, span: Span) {
        let earlier = self
            .scope
            .names
            .get(name)
            .filter(|&&id| !self.unit.redefines && id >= self.unit.first_definition);
        if let Some(&earlier) = earlier {
            self.report_duplicate(name, span, self.compiler.definitions[earlier].name_span);
        }
    }

    fn record(&mut self, name: &Atom, meaning: Meaning, statement: Span) {
        self.scope.names.insert(name.text.clone(), self.compiler.definitions.len());
        self.compiler.definitions.push(Definition {
            name: name.text.clone(),
            name_span: name.span,
            statement,
            meaning,
            setting: self.scope.setting.clone(),
            mentions: std::mem::take(&mut self.mentions),
        });
    }

    pub fn language_or_machine(&mut self, expr: &Expr) -> NodeId {
        let value = self.expr(expr);
        if matches!(self.node(value).ty, Type::Machine(_)) {
            value
        } else {
            self.as_language(value, expr.span)
        }
    }
}

/// The format that the extension of `path` asks for.
pub fn format_to_write(path: &Path) -> Result<Format, Diagnostic> {
    Format::of_path(path).filter(|format| format.is_written()).ok_or_else(|| {
        let written: Vec<_> =
            Format::all_written().map(|f| format!(".{}", f.extension())).collect();
        let message = format!(
            "the extension of {} is not a format that can be written",
            backticked(&path.to_string_lossy())
        );
        Diagnostic::error(Code::UnknownFormat, message)
            .help(format!("end the name with one of {}", written.join(", ")))
    })
}
