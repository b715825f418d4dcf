//! Diagnostics, and their fixes as code actions.

use super::documents::Documents;
use super::places::PlaceWriter;
use crate::diagnostic::{Code, Diagnostic, Note, Severity, cut};
use crate::ide::Analysis;
use crate::source::Span;
use gen_lsp_types::{
    self as lsp, CodeAction, CodeActionKind, DiagnosticRelatedInformation, DiagnosticSeverity,
    WorkspaceEdit,
};
use std::ops::Range;

/// A title is one line of a menu.
const MAX_TITLE_CHARS: usize = 120;

/// It met a limit that is the server's own, and so may well be right.
fn is_unchecked(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.code, Code::StepLimit | Code::MemoryLimit)
}

/// All that `fa` would print, since many editors show only the message.
fn message(diagnostic: &Diagnostic, place: Span) -> String {
    if is_unchecked(diagnostic) {
        return "not checked: this is too much work to do as you type, so run the script with `fa`"
            .to_owned();
    }
    let mut lines = vec![diagnostic.message.clone()];
    let labels_here = diagnostic.labels.iter().filter(|(span, _)| *span == place);
    lines.extend(labels_here.map(|(_, label)| label.clone()));
    lines.extend(diagnostic.notes.iter().flat_map(Note::lines));
    lines.extend((!diagnostic.help.text.is_empty()).then(|| format!("help: {}", diagnostic.help)));
    lines.retain(|line| !line.is_empty());
    lines.join("\n")
}

/// A failed assertion is marked whole, since its first label may be a name of one letter.
fn underlined(diagnostic: &Diagnostic, analysis: &Analysis) -> Span {
    let place = analysis.place_of(diagnostic);
    match analysis.statement_at(place.start as usize) {
        Some(statement) if diagnostic.severity == Severity::Failure => statement.span,
        _ => place,
    }
}

fn written(
    diagnostic: &Diagnostic,
    analysis: &Analysis,
    places: &mut PlaceWriter,
) -> lsp::Diagnostic {
    let place = underlined(diagnostic, analysis);
    let severity = match diagnostic.severity {
        _ if is_unchecked(diagnostic) => DiagnosticSeverity::Information,
        Severity::Warning => DiagnosticSeverity::Warning,
        Severity::Failure | Severity::Limit | Severity::Error => DiagnosticSeverity::Error,
    };
    let related: Vec<_> = (diagnostic.labels.iter())
        .filter(|(span, _)| *span != place)
        .map(|(span, label)| DiagnosticRelatedInformation {
            location: places.location(*span),
            message: label.clone(),
        })
        .collect();
    lsp::Diagnostic {
        range: places.range(place),
        severity: Some(severity),
        code: Some(diagnostic.code.name().into()),
        source: Some("fa".to_owned()),
        message: message(diagnostic, place).into(),
        related_information: Some(related),
        ..Default::default()
    }
}

pub fn diagnostics(analysis: &Analysis, documents: &Documents) -> Vec<lsp::Diagnostic> {
    let mut places = PlaceWriter::new(analysis, documents);
    analysis.diagnostics().map(|diagnostic| written(diagnostic, analysis, &mut places)).collect()
}

/// The fixes of the diagnostics that label or would edit the selected bytes.
pub fn quick_fixes(
    analysis: &Analysis,
    documents: &Documents,
    selected: Range<usize>,
) -> Vec<CodeAction> {
    let is_selected = |span: Span| {
        span.source == analysis.source
            && span.start as usize <= selected.end
            && selected.start <= span.end as usize
    };
    let is_offered = |diagnostic: &&Diagnostic| {
        let labels = diagnostic.labels.iter().map(|label| label.0);
        let mut spans = labels.chain(diagnostic.help.fix.iter().map(|edit| edit.span));
        !diagnostic.help.fix.is_empty()
            && (spans.any(is_selected) || is_selected(underlined(diagnostic, analysis)))
    };
    let mut places = PlaceWriter::new(analysis, documents);
    let action = |diagnostic: &Diagnostic| {
        let mut changes = WorkspaceEdit::default();
        places.add_changes(&diagnostic.help.fix, &mut changes);
        let title = &diagnostic.help.text;
        CodeAction {
            title: cut(if title.is_empty() { &diagnostic.message } else { title }, MAX_TITLE_CHARS),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![written(diagnostic, analysis, &mut places)]),
            edit: Some(changes),
            ..Default::default()
        }
    };
    analysis.diagnostics().filter(is_offered).map(action).collect()
}
