//! Statements, and the names that they define.

use super::lowerer::Lowerer;
use super::scope::{Definition, DefinitionId, DefinitionKind, Function, Scope, Uses};
use super::unit::ReferenceKind;
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::formats::format_to_write;
use crate::ir::{Action, NodeId, Step};
use crate::source::Span;
use crate::spelling::Notation;
use crate::syntax::ast::{Atom, Expr, Intent, Item, Quoting, Statement, StatementKind};
use std::sync::Arc;

impl Lowerer<'_> {
    /// Lowers the chosen statements of one file.
    pub fn script(&mut self, statements: &[Statement], chosen: impl Fn(usize, &Statement) -> bool) {
        // A later `notation unix` says that the regexes before it were read as they were meant.
        let first_notation = statements.iter().find_map(|statement| match &statement.kind {
            StatementKind::Notation(name) => Some(&*name.text),
            _ => None,
        });
        self.unit.notation_settled |= first_notation.is_some_and(|name| name != "textbook");
        for (index, statement) in statements.iter().enumerate() {
            if chosen(index, statement) && !self.unit.exhausted {
                self.statement(statement);
            }
        }
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        let errors = self.error_count();
        self.statement = statement.span;
        self.sites.clear();
        self.uses = Uses::default();
        match &statement.kind {
            StatementKind::Alphabet(Item::Atom(atom)) if atom.word() == Some("none") => {
                self.scope.setting.alphabet = None;
            }
            StatementKind::Alphabet(item) => {
                self.scope.setting.alphabet = self.alphabet(item);
                self.scope.is_incomplete |= self.scope.setting.alphabet.is_none();
            }
            StatementKind::Notation(name) => self.notation(name),
            StatementKind::Automaton(block) => {
                let value = self.block(block);
                self.define(&block.name, DefinitionKind::Value(value), errors);
            }
            StatementKind::Grammar { name, rules } => {
                let value = self.grammar(name, rules);
                self.define(name, DefinitionKind::Value(value), errors);
            }
            StatementKind::Let { name, parameters, body } => {
                let kind = match parameters {
                    Some(parameters) => self.function(parameters, body),
                    None => {
                        let value = self.expr(body);
                        self.compiler.program.add_alias(value, name.span, body.span);
                        DefinitionKind::Value(value)
                    }
                };
                self.define(name, kind, errors);
            }
            StatementKind::Assert { variables, claim, message } => {
                let value = if variables.is_empty() {
                    self.truth(claim)
                } else {
                    self.law(variables, claim)
                };
                let variables = variables.iter().map(|variable| variable.text.clone()).collect();
                let message = message.as_ref().map(|message| message.text.clone());
                self.add_step(Action::Assert { variables, message }, value, claim.span);
            }
            StatementKind::Print(values) => self.print(values),
            StatementKind::For { variable, values, body } => self.unroll(variable, values, body),
            StatementKind::Bare(expr) => self.step(Action::Show, expr),
            StatementKind::Explain(expr) => self.step(Action::Explain, expr),
            StatementKind::Save { value, path } => self.save(value, path),
            StatementKind::Import(path) => self.import(path),
            StatementKind::Problem { name, title, fields } => {
                self.problem(name, title.as_ref(), fields)
            }
            StatementKind::Broken(Intent::Define(name)) => {
                if !self.scope.names.contains_key(&name.text) {
                    self.record(name, DefinitionKind::Value(NodeId::UNKNOWN));
                }
            }
            StatementKind::Broken(Intent::Setting | Intent::Import) => {
                self.scope.is_incomplete = true
            }
            StatementKind::Broken(Intent::Other) => {}
        }
    }

    fn notation(&mut self, name: &Atom) {
        if let Some(notation) = Notation::named(&name.text) {
            self.scope.setting.notation = Some(notation);
            return;
        }
        let message = format!("there is no notation {}", backticked(&name.text));
        let help = "write `notation textbook`, where `+` is union, or `notation unix`, where it \
                    is one or more";
        let error =
            Diagnostic::error(Code::UnknownNotation, message).at(name.span, "unknown").help(help);
        self.report(match closest(&name.text, ["textbook", "unix"]) {
            Some(near) => error.edit(name.span, near),
            None => error,
        });
    }

    /// A quoted text that comes first among several is a label.
    fn print(&mut self, values: &[Expr]) {
        let (last, earlier) = values.split_last().expect("the grammar asks for a value");
        if earlier.is_empty() {
            return self.step(Action::Print, last);
        }
        let label = earlier[0]
            .as_atom()
            .filter(|atom| atom.quoting == Quoting::Double)
            .map(|atom| atom.text.clone());
        let earlier = earlier[usize::from(label.is_some())..]
            .iter()
            .map(|value| self.operand(value))
            .collect();
        self.step(Action::PrintAll { label, earlier }, last);
    }

    fn step(&mut self, action: Action, expr: &Expr) {
        let value = self.expr(expr);
        self.add_step(action, value, expr.span);
    }

    fn add_step(&mut self, action: Action, value: NodeId, span: Span) {
        let sites = std::mem::take(&mut self.sites);
        let setting = self.scope.setting.clone();
        self.unit.steps.push(Step {
            action,
            value,
            span,
            statement: self.statement,
            sites,
            setting,
            loop_values: self.loop_values.clone(),
        });
    }

    /// Adds the step for `assert left == right`, where that is not written as a statement.
    pub fn assert_equal(&mut self, left: (NodeId, Span), right: (NodeId, Span), whole: Span) {
        self.statement = whole;
        let claim = self.compare(crate::spelling::Comparison::Equal, left, right, whole);
        self.add_step(Action::Assert { variables: Vec::new(), message: None }, claim, whole);
    }

    fn save(&mut self, expr: &Expr, file: &Atom) {
        let value = self.language_or_machine(expr);
        let Some(path) = self.path(file) else { return };
        if let Err(error) = format_to_write(&path) {
            return self.report(error.at(file.span, "cannot be written"));
        }
        self.unit.unsaved.insert(self.compiler.files.true_path(&path));
        self.add_step(Action::Save { path, span: file.span }, value, expr.span);
    }

    /// Checks the body once with unknown arguments, which also finds the names that it uses.
    fn function(&mut self, parameters: &[Atom], body: &Arc<Expr>) -> DefinitionKind {
        self.check_new_names(parameters);
        parameters.iter().for_each(|parameter| self.bind(parameter, NodeId::UNKNOWN));
        self.expr(body);
        self.locals.clear();
        let named =
            |&(_, id): &(Span, DefinitionId)| (self.compiler.definition(id).name.clone(), id);
        let scope = Scope {
            setting: self.scope.setting.clone(),
            names: self.uses.names.iter().map(named).collect(),
            is_incomplete: self.scope.is_incomplete,
        };
        DefinitionKind::Function(Arc::new(Function {
            parameters: parameters.to_vec(),
            body: body.clone(),
            scope,
        }))
    }

    /// A definition with errors since the count `errors` stands for something unknown.
    fn define(&mut self, name: &Atom, kind: DefinitionKind, errors: usize) {
        self.check_new_names(std::slice::from_ref(name));
        self.check_unclaimed(&name.text, name.span);
        let is_sound = self.error_count() == errors;
        self.record(name, if is_sound { kind } else { DefinitionKind::Value(NodeId::UNKNOWN) });
    }

    fn record(&mut self, name: &Atom, kind: DefinitionKind) {
        self.refer(ReferenceKind::Name, name.span, name.span);
        self.scope.names.insert(name.text.clone(), self.compiler.next_definition());
        self.compiler.add_definition(Definition {
            name: name.text.clone(),
            name_span: name.span,
            statement: self.statement,
            kind,
            setting: self.scope.setting.clone(),
            uses: std::mem::take(&mut self.uses),
        });
    }
}
