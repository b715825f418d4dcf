//! Answers: one definition or file, lowered with only what it needs and assessed against a
//! solution.

use super::Session;
use super::outline::Outline;
use crate::automata::{Budget, Limit, StateDiagram};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::Evaluator;
use crate::explain::assessment::{Assessment, Assessor, Solution};
use crate::ir::{ConstantValue, Feedback, NodeId};
use crate::lower::{DefinitionKind, Doubt, Scope, Unit};
use crate::source::{Sources, Span};
use crate::spelling::grammar::grammar_block;
use crate::syntax::ast::{Intent, StatementKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Steps rather than seconds bound an answer, so that a slow machine gives the same marks. The
/// verdict gets a few seconds' worth, and more if the reference is large.
const VERDICT_STEPS: u64 = 600_000_000;
const STEPS_PER_REFERENCE_EDGE: u64 = 500;

/// A longer regex from a file is not written out.
const MAX_SHOWN_SIZE: u64 = 2_000;

#[derive(Clone, Copy)]
pub enum AnswerSource<'a> {
    File(&'a str),
    /// The entry at this index of an outline.
    Definition(&'a Outline, usize),
}

pub struct CheckedAnswer {
    /// One assessment for each reading of the task, or else the errors that stopped the work.
    pub outcome: Result<Vec<Assessment>, Vec<Diagnostic>>,
    /// Those from a file that is not a script have no labels.
    pub warnings: Vec<Diagnostic>,
    /// How else it could be read that would make it right, with the assessment that it then gets.
    pub other_reading: Option<(String, Assessment)>,
    pub drawing: Option<Arc<StateDiagram>>,
    /// How the student wrote an answer that is not a drawing.
    pub text: Option<String>,
    /// The true paths of the files that it read.
    pub files: Vec<PathBuf>,
    /// What the labels of its diagnostics point into.
    pub sources: Sources,
}

pub(super) struct LoweredAnswer {
    /// Unknown if there are errors.
    pub value: NodeId,
    span: Span,
    pub diagnostics: Vec<Diagnostic>,
    pub doubts: Vec<Doubt>,
}

impl Session {
    fn lower_file(&mut self, name: &str, budget: &Budget) -> LoweredAnswer {
        let source = self.compiler.add_script(Path::new(name), name.to_owned());
        let span = self.sources().whole(source);
        let mut unit = Unit::default();
        let value = self.lowerer(&mut unit, budget).load_file(Path::new(name), span);
        let mut diagnostics = unit.diagnostics.take();
        // The messages name the file, and no script loads it that a label could point into.
        for diagnostic in &mut diagnostics {
            diagnostic.labels.retain(|(span, _)| span.source != source);
        }
        LoweredAnswer { value, span, diagnostics, doubts: Vec::new() }
    }

    fn lower_definition(
        &mut self,
        outline: &Outline,
        entry: usize,
        budget: &Budget,
    ) -> LoweredAnswer {
        let statements = &outline.parsed.statements;
        let target = outline.definitions[entry].index;
        let chosen = outline.needed_by(target);
        let owner = |span: Span| {
            statements.partition_point(|own| own.span.start <= span.start).saturating_sub(1)
        };
        let file = PathBuf::from(&self.sources().get(outline.source).name);
        let mut unit = Unit::new(Some(file), self.compiler.next_definition(), false);
        for error in outline
            .parsed
            .errors
            .iter()
            .filter(|error| error.span().is_none_or(|span| chosen[owner(span)]))
        {
            unit.diagnostics.push(error.clone());
        }
        self.lowerer(&mut unit, budget).script(statements, |index, _| chosen[index]);

        let span =
            statements[target].defined_name().map_or(statements[target].span, |name| name.span);
        let found =
            self.compiler.definitions().rev().find(|(_, definition)| definition.name_span == span);
        if let Some((_, definition)) = found
            && matches!(definition.kind, DefinitionKind::Function(_))
        {
            let error = Diagnostic::error(Code::FunctionAsValue, "the answer is a function")
                .at(span, "it has parameters");
            unit.diagnostics.push(error.help("define it without brackets after its name"));
        }
        let value = found.and_then(|(_, definition)| definition.value()).unwrap_or(NodeId::UNKNOWN);
        let found = found.map(|(id, _)| id);
        if let StatementKind::Let { body: written, .. } = &statements[target].kind {
            self.lowerer(&mut unit, budget).doubt_quoted_regex(value, written.span);
        }
        // An import brings in a whole file, whose other mistakes are not this answer's.
        let behind = self.statements_behind(found.into_iter().collect());
        let is_own = |span: Span| {
            if span.source != outline.source {
                return behind.iter().any(|statement| statement.contains(span));
            }
            !matches!(
                statements[owner(span)].kind,
                StatementKind::Import(_) | StatementKind::Broken(Intent::Import)
            )
        };
        let mut diagnostics = unit.diagnostics.take();
        diagnostics.retain(|own| {
            value == NodeId::UNKNOWN || own.is_warning() || own.span().is_none_or(is_own)
        });
        unit.doubts.retain(|doubt| doubt.edit.span.source == outline.source);
        LoweredAnswer { value, span, diagnostics, doubts: unit.doubts }
    }

    /// A session for one answer, which begins with the alphabet and notation of its problem.
    pub(super) fn fork_for(&self, solution: &Solution) -> Session {
        let mut session = self.fork();
        session.compiler.options.defaults = solution.problem.setting.clone();
        session.scope = Scope::new(solution.problem.setting.clone());
        session
    }

    /// Lowers and assesses an answer, each under a cap of `steps`.
    pub(super) fn assess(
        &mut self,
        source: AnswerSource,
        solution: &Solution,
        steps: u64,
        budget: &Budget,
    ) -> (LoweredAnswer, Result<Vec<Assessment>, Vec<Diagnostic>>) {
        let lower = || {
            Ok::<_, Limit>(match source {
                AnswerSource::File(name) => self.lower_file(name, budget),
                AnswerSource::Definition(outline, entry) => {
                    self.lower_definition(outline, entry, budget)
                }
            })
        };
        let Ok(Some(mut answer)) = budget.within_steps(steps, lower) else {
            let nothing = LoweredAnswer {
                value: NodeId::UNKNOWN,
                span: Span::default(),
                diagnostics: Vec::new(),
                doubts: Vec::new(),
            };
            return (nothing, Err(vec![Diagnostic::limit(Limit::Steps)]));
        };
        let errors: Vec<_> = answer.diagnostics.extract_if(.., |own| !own.is_warning()).collect();
        if !errors.is_empty() || answer.value == NodeId::UNKNOWN {
            answer.value = NodeId::UNKNOWN;
            return (answer, Err(errors));
        }
        let mut assessor = Assessor {
            evaluator: Evaluator::new(
                &self.compiler.program,
                &mut self.memo,
                self.options.seed,
                budget,
            ),
            sources: &self.compiler.sources,

            solution,
            value: answer.value,
            span: answer.span,
            steps,
            wants_advice: solution.problem.feedback == Feedback::Repair && !self.options.no_hints,
        };
        let outcome = assessor.assess().map_err(|error| vec![error.into_diagnostic(answer.span)]);
        (answer, outcome)
    }

    /// Leaves this session as it was, so that no answer bears on another.
    pub(crate) fn check_answer(&self, source: AnswerSource, solution: &Solution) -> CheckedAnswer {
        let budget = self.budget();
        let mut session = self.fork_for(solution);
        let steps = VERDICT_STEPS + STEPS_PER_REFERENCE_EDGE * solution.size() as u64;
        let (answer, outcome) = session.assess(source, solution, steps, &budget);
        let other_reading = self.near_miss(source, &answer, &outcome, solution, &budget);
        let drawing = session
            .compiler
            .program
            .as_constant(answer.value)
            .and_then(|own| own.value.drawn())
            .cloned();
        let is_shown = drawing.is_none() && answer.value != NodeId::UNKNOWN;
        let text = if is_shown { session.text_of_answer(source, answer.value) } else { None };
        CheckedAnswer {
            outcome,
            warnings: answer.diagnostics,
            other_reading,
            drawing,
            text,
            files: session.files().inputs(),
            sources: session.compiler.sources,
        }
    }

    fn text_of_answer(&self, source: AnswerSource, value: NodeId) -> Option<String> {
        match (self.compiler.program.as_constant(value).map(|own| &own.value), source) {
            (Some(ConstantValue::Regex(regex)), _) => (regex.size() <= MAX_SHOWN_SIZE)
                .then(|| format!("/{}/", self.setting().style().spell(regex))),
            (Some(ConstantValue::Grammar(grammar)), _) => Some(grammar_block("G", grammar)),
            (_, AnswerSource::Definition(outline, entry)) => match &outline.parsed.statements
                [outline.definitions[entry].index]
                .kind
            {
                StatementKind::Let { body, .. } => Some(self.sources().text(body.outer).to_owned()),
                _ => None,
            },
            _ => None,
        }
    }
}
