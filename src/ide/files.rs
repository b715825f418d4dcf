//! Bringing a file in: the text that puts its automaton into a script.

use super::analysis::{Analysis, Workspace};
use crate::diagnostic::Diagnostic;
use crate::ir::ConstantValue;
use crate::session::Format;
use crate::spelling::block::identifier;
use crate::spelling::quoted;
use std::path::Path;

/// A larger file stays a file, and is loaded.
const MAX_COPIED_BYTES: usize = 40_000;

pub struct BroughtFile {
    /// To be added at the end of the script.
    pub text: String,
    /// The text loads the file, which must therefore be kept.
    pub is_loaded: bool,
    /// About the file.
    pub analysis: Analysis,
}

/// Statements that define a new name in `script` as the content of `file`, which is in the store.
/// The text is empty if the file has an error.
pub fn script_for_file(script: &Analysis, file: &str) -> BroughtFile {
    let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
    let name = script.fresh_name(&identifier(&stem));
    let loading = format!("let {name} = load({})\n", quoted(file, '"'));
    let workspace = Workspace { path: "<file>".into(), ..script.workspace.clone() };
    let mut analysis = Analysis::unrun(&workspace, &loading);
    match copied(&mut analysis) {
        Ok(Some(text)) => BroughtFile { text, is_loaded: false, analysis },
        _ if !analysis.is_sound() => {
            BroughtFile { text: String::new(), is_loaded: false, analysis }
        }
        _ => BroughtFile { text: loading, is_loaded: true, analysis },
    }
}

/// The one definition of `loading`, written out, if that is short enough.
fn copied(loading: &mut Analysis) -> Result<Option<String>, Diagnostic> {
    let Some(focus) = loading.named_focuses().pop() else { return Ok(None) };
    let constant = loading.session.program().as_constant(focus.value);
    let is_worth_copying = constant.is_some_and(|own| {
        !matches!(own.value, ConstantValue::Words(_))
            && own.value.heap_bytes() <= 100 * MAX_COPIED_BYTES
    });
    if !is_worth_copying {
        return Ok(None);
    }
    Ok(Some(loading.exported(&focus, Format::Fa)?).filter(|text| text.len() <= MAX_COPIED_BYTES))
}

impl Analysis {
    /// `wanted`, with a number after it if the text has that name already.
    pub(super) fn fresh_name(&self, wanted: &str) -> String {
        let numbered = (2..).map(|number| format!("{wanted}{number}"));
        let is_free = |name: &String| self.session.all_definitions().all(|own| own.name != *name);
        [wanted.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
    }
}
