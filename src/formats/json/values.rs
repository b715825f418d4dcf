//! What the readers of all JSON layouts share.

use crate::diagnostic::Code;
use crate::formats::messages::FileMessage;
use serde_json::Value;

pub fn malformed(message: impl Into<String>) -> FileMessage {
    let help = "JSON is read in the layouts of automata-lib (`states`, `input_symbols`, \
                `transitions`, `initial_state`, `final_states`), the FSM designer and Automaton \
                Simulator";
    FileMessage::new(Code::MalformedJson, message, help)
}

/// The items of an array; any other value but null is a list of one.
pub fn elements(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        Value::Null => &[],
        other => std::slice::from_ref(other),
    }
}
