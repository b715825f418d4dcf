//! The editor's results as the page's messages.

use super::messages::*;
use crate::automata::{StateDiagram, Symbol};
use crate::diagnostic::{Diagnostic, Help, Severity, cut};
use crate::grade::{Mark, Status};
use crate::ide::{
    Analysis, Highlight, Outcome, OutcomeKind, Playback, SheetTask, TextPositions, shown_word,
    witnesses,
};
use crate::ir::Action;
use crate::source::{Span, TextEdit};
use crate::spelling::{self, printable};

/// A statement or a place that is quoted beside a result is cut to this length.
const MAX_QUOTED_CHARS: usize = 120;

/// Why a question has no answer.
pub fn refusal(diagnostic: &Diagnostic) -> String {
    let has_help = !diagnostic.help.text.is_empty() && diagnostic.severity != Severity::Limit;
    let help = if has_help { format!(": {}", diagnostic.help) } else { String::new() };
    diagnostic.message.clone() + &help
}

/// The page has no flags to raise a limit with.
fn help(help: &Help) -> Option<PageHelp> {
    let is_of_use = !help.needs_flag && (!help.text.is_empty() || !help.lines.is_empty());
    is_of_use.then(|| PageHelp { text: help.text.clone(), lines: help.lines.clone() })
}

/// Writes the parts of one analysis.
pub struct ReplyWriter<'a> {
    analysis: &'a Analysis,
    positions: TextPositions<'a>,
}

impl<'a> ReplyWriter<'a> {
    pub fn new(analysis: &'a Analysis) -> ReplyWriter<'a> {
        ReplyWriter { analysis, positions: TextPositions::new(analysis.text()) }
    }

    /// `span` must be in the analysed text.
    pub fn range(&self, span: Span) -> PageRange {
        debug_assert_eq!(span.source, self.analysis.source);
        let [from, to] = [span.start, span.end].map(|at| self.positions.units_before(at as usize));
        PageRange { from, to }
    }

    pub fn range_if_here(&self, span: Span) -> Option<PageRange> {
        (span.source == self.analysis.source).then(|| self.range(span))
    }

    pub fn edit(&self, edit: &TextEdit) -> PageChange {
        let PageRange { from, to } = self.range(edit.span);
        PageChange { from, to, insert: edit.text.clone() }
    }

    fn place(&self, span: Span) -> PagePlace {
        let sources = self.analysis.sources();
        let first_line = sources.text(span).lines().next().unwrap_or_default();
        PagePlace {
            range: self.range_if_here(span),
            file: printable(&sources.get(span.source).name),
            line: sources.line(span),
            text: printable(&cut(first_line, MAX_QUOTED_CHARS).replace('\t', " ")),
        }
    }

    fn report(&self, diagnostic: &Diagnostic) -> PageReport {
        let label = |(span, message): &(Span, String)| PageLabel {
            place: self.place(*span),
            message: message.clone(),
        };
        let fix = &diagnostic.help.fix;
        let can_fix = fix.iter().all(|edit| edit.span.source == self.analysis.source);
        PageReport {
            severity: diagnostic.severity,
            code: diagnostic.code.name(),
            message: diagnostic.message.clone(),
            range: self.range(self.analysis.place_of(diagnostic)),
            labels: diagnostic.labels.iter().map(label).collect(),
            notes: diagnostic.notes.clone(),
            help: help(&diagnostic.help),
            fix: fix.iter().filter(|_| can_fix).map(|edit| self.edit(edit)).collect(),
        }
    }

    pub fn checks(&self) -> Vec<PageReport> {
        self.analysis.checks.iter().map(|check| self.report(check)).collect()
    }

    fn outcome(&self, outcome: &Outcome) -> PageOutcome {
        let statement = self.place(outcome.statement);
        let (diagnostic, words) = match &outcome.kind {
            OutcomeKind::Passed => return PageOutcome::Passed { statement },
            OutcomeKind::Printed(html) => {
                return PageOutcome::Printed { statement, html: html.clone() };
            }
            OutcomeKind::Reported(diagnostic) => (diagnostic, Vec::new()),
            OutcomeKind::Failed(failure) => (&failure.diagnostic, witnesses(failure)),
        };
        let witnesses = words.into_iter().map(|word| spelling::word(word)).collect();
        PageOutcome::Reported { statement, report: self.report(diagnostic), witnesses }
    }

    /// Each `save` is among them, since the page offers it as a download.
    pub fn outcomes(&self) -> Vec<PageOutcome> {
        let run = self.analysis.outcomes.iter();
        let mut all = Vec::from_iter(run.map(|outcome| (outcome.statement, self.outcome(outcome))));
        for step in self.analysis.script.steps.iter().filter(|_| self.analysis.is_sound()) {
            if let Action::Save { path, .. } = &step.action {
                let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                let statement = self.place(step.statement);
                all.push((step.statement, PageOutcome::Save { statement, file }));
            }
        }
        all.sort_by_key(|(statement, _)| *statement);
        all.into_iter().map(|(_, outcome)| outcome).collect()
    }

    pub fn highlights(&self) -> Vec<(usize, usize, Highlight)> {
        let placed = |(span, highlight)| {
            let PageRange { from, to } = self.range(span);
            (from, to, highlight)
        };
        self.analysis.highlights().into_iter().map(placed).collect()
    }
}

pub fn playback(playback: &Playback, diagram: &StateDiagram) -> PagePlayback {
    let name = |state| diagram.name(state).to_owned();
    let symbols =
        |word: &[Symbol]| word.iter().map(|symbol| printable(&symbol.to_string())).collect();
    let frames = playback.frames.iter().map(|frame| PageFrame {
        states: frame.states.iter().map(|&state| name(state)).collect(),
        edges: frame.edges.iter().map(|&(from, to)| (name(from), name(to))).collect(),
        output: symbols(&frame.output),
    });
    PagePlayback {
        word: shown_word(&playback.word, &diagram.alphabet),
        symbols: symbols(&playback.word),
        frames: frames.collect(),
        succeeds: playback.succeeds,
    }
}

pub fn task(SheetTask { problem, starter, control, given }: &SheetTask) -> PageTask {
    PageTask {
        name: problem.name.clone(),
        title: problem.title.clone(),
        points: problem.points,
        starter: starter.clone(),
        control: control.clone(),
        given: given.clone(),
        lacks_answer: problem.lacks_answer(),
    }
}

pub fn mark(mark: &Mark) -> PageMark {
    let fault = mark.form_fault.iter().map(|fault| fault.to_string().into());
    let has_reports = mark.status != Status::Correct && !mark.diagnostics.is_empty();
    PageMark {
        status: mark.status,
        score: mark.score,
        notes: fault.chain(mark.findings.iter().cloned()).collect(),
        repair: mark.repair.as_ref().and_then(help),
        printed: has_reports.then(|| mark.feedback()),
    }
}
