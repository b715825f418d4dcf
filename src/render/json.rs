//! The objects of `--json`. Keys may be added, but none is ever removed or changed.

use crate::automata::{Symbol, Word};
use crate::diagnostic::Diagnostic;
use crate::explain::{Failure, Relation};
use crate::source::{Sources, Span, TextEdit};
use serde_json::{Value, json};
use std::iter::once;

pub const VERSION: u32 = 1;

fn symbols(word: Option<&Word>) -> Value {
    word.map(|word| word.iter().map(Symbol::to_string).collect::<Vec<_>>()).into()
}

fn placed(mut object: Value, span: Option<Span>, sources: &Sources) -> Value {
    let source = span.map(|span| sources.get(span.source));
    object["file"] = source.map(|source| &*source.name).into();
    for (prefix, offset) in [("", span.map(|span| span.start)), ("end_", span.map(|span| span.end))]
    {
        let place = source.zip(offset);
        object[format!("{prefix}line")] =
            place.map(|(source, offset)| source.line_of(offset)).into();
        object[format!("{prefix}column")] =
            place.map(|(source, offset)| source.column_of(offset)).into();
    }
    object
}

fn edits(edits: &[TextEdit], sources: &Sources) -> Value {
    edits
        .iter()
        .map(|edit| placed(json!({ "text": edit.text }), Some(edit.span), sources))
        .collect()
}

fn add_details(object: &mut Value, diagnostic: &Diagnostic, sources: &Sources) {
    let label =
        |(span, text): &(Span, String)| placed(json!({ "text": text }), Some(*span), sources);
    let sentences = diagnostic.notes.iter().flat_map(|note| once(&note.text).chain(&note.details));
    object["notes"] = sentences.map(String::as_str).collect();
    object["help"] = diagnostic.help.to_string().into();
    object["labels"] = diagnostic.labels.iter().map(label).collect();
    object["fix"] = edits(&diagnostic.help.fix, sources);
}

pub fn diagnostic(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let severity = if diagnostic.is_warning() { "warning" } else { "error" };
    let object = json!({
        "severity": severity,
        "code": diagnostic.code.name(),
        "message": diagnostic.message,
    });
    let mut object = placed(object, diagnostic.span(), sources);
    add_details(&mut object, diagnostic, sources);
    object
}

pub fn assertion(
    statement: Span,
    relation: Option<Relation>,
    failure: Option<&Failure>,
    sources: &Sources,
) -> Value {
    let difference = failure.and_then(|failure| failure.difference.as_ref());
    let mut object = placed(json!({}), Some(statement), sources);
    object["passed"] = failure.is_none().into();
    object["relation"] = relation.map(Relation::name).into();
    for (side, key) in ["only_left", "only_right"].into_iter().enumerate() {
        object[key] = symbols(difference.and_then(|difference| difference.only[side].as_ref()));
    }
    let hint = failure.and_then(|failure| failure.hint.as_ref());
    let repair = hint.map(|hint| {
        json!({
            "edits": hint.edits,
            "source": hint.source,
            "fix": edits(&hint.help.fix, sources),
        })
    });
    object["repairs"] = Vec::from_iter(repair).into();
    let Some(failure) = failure else { return object };
    object["message"] = json!(failure.diagnostic.message);
    add_details(&mut object, &failure.diagnostic, sources);
    if let Some(word) = &failure.word {
        object["word"] = symbols(Some(word));
    }
    if let Some(outputs) = &failure.outputs {
        object["input"] = symbols(Some(&outputs.input));
        object["left_output"] = symbols(outputs.written[0].as_ref());
        object["right_output"] = symbols(outputs.written[1].as_ref());
    }
    object
}

/// Indented, and with the controls that JSON leaves raw but a terminal obeys escaped too.
pub fn text(value: &Value) -> String {
    let mut text = String::new();
    for c in format!("{value:#}\n").chars() {
        match c {
            '\u{7F}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
                text += &format!("\\u{:04x}", c as u32)
            }
            _ => text.push(c),
        }
    }
    text
}

/// `10` rather than `10.0`.
pub fn number(points: f64) -> Value {
    if points.fract() == 0.0 { json!(points as i64) } else { json!(points) }
}
