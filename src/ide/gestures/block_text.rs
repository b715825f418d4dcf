//! A block in the middle of a gesture, and the edits of lines that keep its comments.

use crate::automata::{StateDiagram, StateId};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::explain::patch::{LineChange, indent_of, patch};
use crate::ide::analysis::Analysis;
use crate::ir::LinePart;
use crate::lower::WrittenBlock;
use crate::source::{Span, TextEdit};
use crate::syntax::ast::{AutomatonBlock, Line, Statement, StatementKind};

/// Why a gesture cannot be carried out.
pub fn refusal(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::BadArgument, message)
}

pub fn too_intricate() -> Diagnostic {
    refusal("this block is written in a way that the drawing cannot change: edit its text")
}

pub struct BlockText {
    pub analysis: Analysis,
    pub block: WrittenBlock,
    /// Its place among the statements.
    index: usize,
}

impl BlockText {
    /// Every line of the block must be readable, or an edit could lose it.
    pub fn new(analysis: Analysis, index: usize) -> Result<BlockText, Diagnostic> {
        let statement = analysis.script.statements.get(index).ok_or_else(too_intricate)?;
        let block = analysis.block_of(statement.span).ok_or_else(too_intricate)?.clone();
        let text = BlockText { analysis, block, index };
        let hides_a_part = |diagnostic: &&Diagnostic| {
            let is_whole = [Code::NoStartState, Code::Nondeterministic, Code::DuplicateName];
            !diagnostic.is_warning()
                && !is_whole.contains(&diagnostic.code)
                && diagnostic.span().is_some_and(|span| text.span().contains(span))
        };
        match text.analysis.checks.iter().find(hides_a_part) {
            Some(error) => Err(refusal(format!("first fix the text: {}", error.message))),
            None if text.syntax().lines.iter().any(Option::is_none) => Err(too_intricate()),
            None => Ok(text),
        }
    }

    pub fn span(&self) -> Span {
        self.block.layout.span
    }

    pub fn diagram(&self) -> &StateDiagram {
        &self.block.diagram
    }

    pub fn written(&self, span: Span) -> &str {
        self.analysis.sources().text(span)
    }

    pub fn syntax(&self) -> &AutomatonBlock {
        match &self.analysis.script.statements[self.index] {
            Statement { kind: StatementKind::Automaton(block), .. } => block,
            _ => unreachable!("only the statement of a block has a written block"),
        }
    }

    pub fn lines(&self) -> impl DoubleEndedIterator<Item = &Line> {
        self.syntax().lines.iter().flatten()
    }

    pub fn find(&self, name: &str) -> Option<StateId> {
        self.diagram().states.iter().position(|state| state.name == name).map(StateId::new)
    }

    pub fn state(&self, name: &str) -> Result<StateId, Diagnostic> {
        self.find(name).ok_or_else(|| refusal(format!("there is no state {}", backticked(name))))
    }

    /// As the block spells it.
    pub fn spelt(&self, state: StateId) -> &str {
        self.written(self.block.layout.states[state])
    }

    fn line_end(&self) -> &'static str {
        self.analysis.sources().get(self.analysis.source).line_end()
    }

    /// Puts `new` in place of a line.
    pub fn replace_line(&self, line: Span, new: Vec<String>) -> TextEdit {
        LineChange { old: Some(line), new }.as_edit(&self.block.layout, self.analysis.sources())
    }

    /// Adds lines at the end of the block, but before its positions.
    pub fn append(&self, new: Vec<String>) -> TextEdit {
        LineChange { old: None, new }.as_edit(&self.block.layout, self.analysis.sources())
    }

    /// Adds lines below `line` and any comment beside it.
    pub fn insert_below(&self, line: Span, new: &[String]) -> TextEdit {
        let sources = self.analysis.sources();
        let source = sources.get(line.source);
        let end = source.line_range(source.line_of(line.end)).end;
        let rest = source.text[line.end as usize..end].trim_start();
        match indent_of(line, sources) {
            Some(indent) if rest.is_empty() || rest.starts_with(['#', '/']) => {
                let lines = new.iter().map(|text| format!("{}{indent}{text}", self.line_end()));
                TextEdit::new(Span::new(line.source, end, end), String::from_iter(lines))
            }
            // After an equation, a comma ends the line too.
            _ if rest.starts_with(',') => {
                let comma = Span::new(line.source, line.end as usize, end - rest.len() + 1);
                TextEdit::new(comma, format!("; {};", new.join("; ")))
            }
            _ => TextEdit::new(line.after(), format!("; {}", new.join("; "))),
        }
    }

    /// Adds a line before all others.
    pub fn insert_at_top(&self, new: String) -> TextEdit {
        let Some(first) = self.lines().next() else { return self.append(vec![new]) };
        let sources = self.analysis.sources();
        let source = sources.get(first.span.source);
        let opening = source.line_of(self.syntax().name.span.end);
        let brace_line = source.line_range(opening);
        match indent_of(first.span, sources) {
            Some(indent) if source.text[brace_line.clone()].contains('{') => {
                let end = Span::new(first.span.source, brace_line.end, brace_line.end);
                TextEdit::new(end, format!("{}{indent}{new}", self.line_end()))
            }
            _ => TextEdit::new(first.span.before(), format!("{new}; ")),
        }
    }

    /// Makes the edits, and compiles the block again. A comment inside an edit moves above it.
    pub fn edit(&mut self, edits: Vec<TextEdit>) -> Result<(), Diagnostic> {
        if edits.is_empty() {
            return Ok(());
        }
        let sources = self.analysis.sources();
        let keep_comments = |edit: TextEdit| {
            let inside = self
                .analysis
                .script
                .comments
                .iter()
                .filter(|&&comment| edit.span.contains(comment));
            let indent = indent_of(edit.span, sources).unwrap_or("  ");
            let kept = inside.map(|&comment| self.written(comment).trim_end());
            let lost = kept.filter(|comment| !edit.text.contains(comment));
            let above: String =
                lost.map(|comment| format!("{comment}{}{indent}", self.line_end())).collect();
            TextEdit::new(edit.span, above + &edit.text)
        };
        let whole = sources.whole(self.analysis.source);
        let text = sources.edited(whole, edits.into_iter().map(keep_comments));
        let analysis = Analysis::unrun(&self.analysis.workspace, &text);
        *self = BlockText::new(analysis, self.index).map_err(|_| too_intricate())?;
        Ok(())
    }

    /// Gives an empty block a line for its closing brace.
    pub fn open_up(&mut self) -> Result<(), Diagnostic> {
        let closing = Span { start: self.span().end - 1, ..self.span() };
        let is_shut =
            self.lines().next().is_none() && indent_of(closing, self.analysis.sources()).is_none();
        self.edit(Vec::from_iter(is_shut.then(|| TextEdit::new(closing.before(), self.line_end()))))
    }

    /// `after` has the same states and edges in the same places, and then any new edges.
    pub fn change_edges(&mut self, after: &StateDiagram) -> Result<(), Diagnostic> {
        let (layout, sources) = (&self.block.layout, self.analysis.sources());
        let changes = patch(layout, [self.diagram(), after], &[], sources);
        self.edit(changes.iter().map(|change| change.as_edit(layout, sources)).collect())
    }

    /// `after` differs only in its start and accepting states. New lines for them go at the top.
    pub fn change_marks(&mut self, after: &StateDiagram) -> Result<(), Diagnostic> {
        let (layout, sources) = (&self.block.layout, self.analysis.sources());
        let heading = (layout.lines.iter())
            .rfind(|line| matches!(line.part, LinePart::Declaration(_) | LinePart::Start(_)));
        let as_edit = |change: LineChange| match (change.old, heading) {
            (Some(_), _) => change.as_edit(layout, sources),
            (None, Some(line)) => self.insert_below(line.span, &change.new),
            (None, None) => self.insert_at_top(change.new.join("; ")),
        };
        let changes = patch(layout, [self.diagram(), after], &[], sources);
        self.edit(changes.into_iter().map(as_edit).collect())
    }
}
