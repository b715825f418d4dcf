//! The objects of `--json`. Keys may be added, but none is ever removed or changed.

use crate::automata::{Symbol, Word};
use crate::diagnostic::{Diagnostic, Severity};
use crate::explain::{Failure, Relation};
use crate::source::{Sources, Span};
use serde_json::{Value, json};

pub const VERSION: u32 = 1;

fn symbols(word: Option<&Word>) -> Value {
    word.map(|word| word.iter().map(Symbol::to_string).collect::<Vec<_>>()).into()
}

fn placed(mut object: Value, span: Option<Span>, sources: &Sources) -> Value {
    object["file"] = span.map(|span| &*sources.get(span.source).name).into();
    object["line"] = span.map(|span| sources.line(span)).into();
    object["column"] = span.map(|span| sources.get(span.source).column_of(span.start)).into();
    object
}

pub fn diagnostic(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let severity = if diagnostic.severity == Severity::Warning { "warning" } else { "error" };
    let object = json!({ "severity": severity, "code": diagnostic.code.name(), "message": diagnostic.message });
    let mut object = placed(object, diagnostic.span(), sources);
    (object["notes"], object["help"]) = (json!(diagnostic.notes), json!(diagnostic.help));
    object
}

/// `relation` is what a passed assertion has shown, if anything.
pub fn assertion(
    statement: Span,
    relation: Option<Relation>,
    failure: Option<&Failure>,
    sources: &Sources,
) -> Value {
    let difference = failure.and_then(|failure| failure.difference.as_ref());
    let mut object = placed(json!({}), Some(statement), sources);
    object["passed"] = failure.is_none().into();
    object["relation"] = difference
        .and_then(|difference| difference.relation)
        .or(relation)
        .map(Relation::name)
        .into();
    for (side, key) in ["only_left", "only_right"].into_iter().enumerate() {
        object[key] = symbols(difference.and_then(|difference| difference.only[side].as_ref()));
    }
    let hints = failure.iter().flat_map(|failure| &failure.hints);
    object["repairs"] =
        hints.map(|hint| json!({ "edits": hint.edits, "source": hint.source })).collect();
    let Some(failure) = failure else { return object };
    object["message"] = json!(failure.diagnostic.message);
    object["notes"] = failure.diagnostic.notes.iter().map(|note| note.trim_start()).collect();
    object["help"] = json!(failure.diagnostic.help);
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
