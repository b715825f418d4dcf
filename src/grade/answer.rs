//! Lowers one answer, and only the statements that it needs.

use super::candidates::{Candidate, Paper};
use crate::automata::Budget;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::ir::NodeId;
use crate::lower::{Compiler, Lowerer, Meaning, Scope, Unit};
use crate::source::Span;
use crate::syntax::ast::{Intent, Statement, StatementKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::Path;

pub struct Answer {
    /// Unknown if there are errors.
    pub value: NodeId,
    pub span: Span,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

/// The statement at `index`, the definitions that it names, the alphabet and notation in force at
/// each, and the imports if some name is not defined here.
fn needed(statements: &[Statement], index: usize) -> Vec<bool> {
    let mut definitions: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, statement) in statements.iter().enumerate().take(index) {
        statement
            .defined_name()
            .into_iter()
            .for_each(|name| definitions.entry(&name.text).or_default().push(index));
    }
    let (mut chosen, mut pending, mut needs_imports) =
        (vec![false; statements.len()], vec![index], false);
    while let Some(index) = pending.pop() {
        let is_new = !std::mem::replace(&mut chosen[index], true);
        let StatementKind::Let { body, .. } = &statements[index].kind else { continue };
        for name in if is_new { body.names() } else { Vec::new() } {
            needs_imports |= !definitions.contains_key(name);
            // All its definitions are taken, so that a second one is an error and not a choice.
            pending.extend(definitions.get_mut(name).map(std::mem::take).unwrap_or_default());
        }
    }
    // Going backwards: whether a chosen statement still lacks its alphabet, and its notation.
    let mut lacks = [false; 2];
    for (statement, chosen) in statements.iter().zip(&mut chosen).take(index + 1).rev() {
        *chosen = match statement.kind {
            StatementKind::Alphabet(_) => std::mem::take(&mut lacks[0]),
            StatementKind::Notation(_) => std::mem::take(&mut lacks[1]),
            StatementKind::Import(_) | StatementKind::Broken(Intent::Import) => needs_imports,
            StatementKind::Broken(Intent::Settle) => lacks[0] || lacks[1],
            _ => {
                lacks = lacks.map(|lacks| lacks || *chosen);
                *chosen
            }
        };
    }
    chosen
}

/// The statements of a definition and of all that it uses, in any file.
fn statements_behind(compiler: &Compiler, definition: usize) -> Vec<Span> {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![definition]);
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            pending.extend(compiler.definitions[id].mentions.names.iter().map(|mention| mention.1));
        }
    }
    seen.into_iter().map(|id| compiler.definitions[id].statement).collect()
}

fn of_definition(compiler: &mut Compiler, paper: &Paper, index: usize, budget: &Budget) -> Answer {
    let (statements, mut unit, mut scope) =
        (&paper.parsed.statements, Unit::default(), Scope::new(compiler.defaults.clone()));
    let chosen = needed(statements, index);
    let owner = |span: Span| {
        statements.partition_point(|statement| statement.span.start <= span.start).saturating_sub(1)
    };
    let own_errors = paper
        .parsed
        .errors
        .iter()
        .filter(|error| error.span().is_none_or(|span| chosen[owner(span)]));
    own_errors.for_each(|error| unit.diagnostics.push(error.clone()));
    unit.reading.push(paper.name.clone().into());
    Lowerer::new(compiler, &mut unit, &mut scope, budget)
        .script(statements, |index, _| chosen[index]);

    let span = statements[index].defined_name().map_or(statements[index].span, |name| name.span);
    let definition =
        compiler.definitions.iter().rposition(|definition| definition.name_span == span);
    let value = match definition.map(|id| &compiler.definitions[id].meaning) {
        Some(Meaning::Value(value)) => *value,
        Some(Meaning::Function(_)) => {
            let error = Diagnostic::error(Code::FunctionAsValue, "the answer is a function")
                .at(span, "it has parameters");
            unit.diagnostics.push(error.help("define it without brackets after its name"));
            NodeId::UNKNOWN
        }
        None => NodeId::UNKNOWN,
    };
    // An import brings in a whole file, whose other mistakes are not this answer's.
    let behind = definition.map(|id| statements_behind(compiler, id)).unwrap_or_default();
    let is_own = |span: Span| match &statements[owner(span)].kind {
        _ if span.source != paper.source => behind.iter().any(|statement| statement.contains(span)),
        StatementKind::Import(_) | StatementKind::Broken(Intent::Import) => false,
        _ => true,
    };
    let mut diagnostics = unit.diagnostics.take();
    diagnostics.retain(|diagnostic| {
        value == NodeId::UNKNOWN
            || diagnostic.severity == Severity::Warning
            || diagnostic.span().is_none_or(is_own)
    });
    Answer::new(value, span, diagnostics)
}

impl Answer {
    fn new(value: NodeId, span: Span, diagnostics: Vec<Diagnostic>) -> Answer {
        let (warnings, errors): (_, Vec<_>) = diagnostics
            .into_iter()
            .partition(|diagnostic| diagnostic.severity == Severity::Warning);
        Answer {
            value: if errors.is_empty() { value } else { NodeId::UNKNOWN },
            span,
            errors,
            warnings,
        }
    }

    pub fn lower(compiler: &mut Compiler, candidate: Candidate, budget: &Budget) -> Answer {
        let name = match candidate {
            Candidate::Definition(paper, index) => {
                return of_definition(compiler, paper, index, budget);
            }
            Candidate::File(name) => name,
        };
        let (source, mut unit, mut scope) = (
            compiler.add_script(Path::new(name), name.to_owned()),
            Unit::default(),
            Scope::new(compiler.defaults.clone()),
        );
        let span = compiler.sources.whole(source);
        let value =
            Lowerer::new(compiler, &mut unit, &mut scope, budget).load_file(Path::new(name), span);
        let mut diagnostics = unit.diagnostics.take();
        // The messages name the file, and no script loads it that a label could point into.
        diagnostics
            .iter_mut()
            .for_each(|diagnostic| diagnostic.labels.retain(|label| label.0.source != source));
        Answer::new(value, span, diagnostics)
    }
}
