//! Answers: one definition or file, lowered with only what it needs.

use super::Session;
use super::outline::Outline;
use super::readings::{JflapReading, OtherReading};
use crate::automata::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::Commas;
use crate::ir::{ConstantValue, NodeId, Setting};
use crate::lower::{DefinitionKind, Doubt, Scope, Unit};
use crate::source::Span;
use crate::spelling::grammar::grammar_block;
use crate::syntax::ast::{Intent, StatementKind};
use std::path::{Path, PathBuf};

/// A longer regex from a file is not written out.
const MAX_SHOWN_SIZE: u64 = 2_000;

#[derive(Clone, Copy)]
pub enum AnswerSource<'a> {
    File(&'a str),
    /// The entry at this index of an outline.
    Definition(&'a Outline, usize),
}

pub struct LoweredAnswer {
    pub value: NodeId,
    pub span: Span,
    /// Those from a file that is not a script have no labels.
    pub diagnostics: Vec<Diagnostic>,
    pub doubts: Vec<Doubt>,
}

impl LoweredAnswer {
    pub fn failed(error: Diagnostic) -> LoweredAnswer {
        LoweredAnswer {
            value: NodeId::UNKNOWN,
            span: Span::default(),
            diagnostics: vec![error],
            doubts: Vec::new(),
        }
    }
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
            statements
                .partition_point(|statement| statement.span.start <= span.start)
                .saturating_sub(1)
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
        let is_in_answer = |span: Span| {
            if span.source != outline.source {
                return behind.iter().any(|statement| statement.contains(span));
            }
            !matches!(
                statements[owner(span)].kind,
                StatementKind::Import(_) | StatementKind::Broken(Intent::Import)
            )
        };
        let mut diagnostics = unit.diagnostics.take();
        diagnostics.retain(|diagnostic| {
            value == NodeId::UNKNOWN
                || diagnostic.is_warning()
                || diagnostic.span().is_none_or(is_in_answer)
        });
        unit.doubts.retain(|doubt| doubt.edit.span.source == outline.source);
        LoweredAnswer { value, span, diagnostics, doubts: unit.doubts }
    }

    /// A session for one answer, which begins with the alphabet and notation of its problem.
    pub(crate) fn fork_for(&self, setting: &Setting) -> Session {
        let mut session = self.fork();
        session.compiler.options.defaults = setting.clone();
        session.scope = Scope::new(setting.clone());
        session
    }

    pub(crate) fn lower_answer(
        &mut self,
        source: AnswerSource,
        reading: &OtherReading,
        budget: &Budget,
    ) -> LoweredAnswer {
        let options = &mut self.compiler.options.reading;
        options.assumed_start = reading.start;
        if let Some(jflap) = reading.jflap {
            options.commas = Commas::Split;
            options.reads_as_meant = jflap == JflapReading::AsMeant;
        }
        match source {
            AnswerSource::File(name) => self.lower_file(name, budget),
            AnswerSource::Definition(outline, entry) if reading.edits().is_empty() => {
                self.lower_definition(outline, entry, budget)
            }
            AnswerSource::Definition(outline, entry) => {
                let edited = self.add_edited(outline.source, reading.edits());
                match self.outline_of(edited, budget) {
                    Ok(edited) if entry < edited.definitions.len() => {
                        self.lower_definition(&edited, entry, budget)
                    }
                    Ok(_) => LoweredAnswer::failed(Diagnostic::error(
                        Code::NothingToLoad,
                        "the edits leave no such definition",
                    )),
                    Err(error) => LoweredAnswer::failed(error),
                }
            }
        }
    }

    /// How the student wrote an answer that is not a drawing.
    pub(crate) fn text_of_answer(&self, source: AnswerSource, value: NodeId) -> Option<String> {
        match (self.compiler.program.as_constant(value).map(|constant| &constant.value), source) {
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
