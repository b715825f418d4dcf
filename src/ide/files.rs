//! Bringing a file in: the text that puts its automaton into a script.

use super::analysis::{Analysis, Workspace};
use crate::formats::Format;
use crate::ir::ConstantValue;
use crate::spelling::block::identifier;
use crate::spelling::{fresh_name, quoted};
use std::path::Path;

/// A longer text would bury the rest of the script, so the file is loaded instead.
const MAX_COPIED_BYTES: usize = 40_000;

/// An automaton that takes more memory is surely too long, and is not written out to see.
const MAX_TRIED_BYTES: usize = 4 << 20;

pub struct BroughtFile {
    /// To be added at the end of the script. Empty if the file has an error.
    pub text: String,
    /// About the file.
    pub analysis: Analysis,
}

/// Statements that define a new name in `script` as the content of `file`, which is in the store.
/// Unless a `name` is wanted, it is made from the file's.
pub fn script_for_file(script: &Analysis, file: &str, name: Option<&str>) -> BroughtFile {
    let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
    let name = script.fresh_name(&identifier(name.unwrap_or(&stem)));
    let loading = format!("let {name} = load({})\n", quoted(file, '"'));
    let workspace = Workspace { path: "<file>".into(), ..script.workspace.clone() };
    let mut analysis = Analysis::unrun(&workspace, &loading);
    let text =
        if analysis.is_sound() { copied(&mut analysis).unwrap_or(loading) } else { String::new() };
    BroughtFile { text, analysis }
}

/// The one definition of `loading`, written out, if that is short enough.
fn copied(loading: &mut Analysis) -> Option<String> {
    let focus = loading.named_focuses().pop()?;
    let constant = loading.session.program().as_constant(focus.value);
    let is_worth_copying = constant.is_some_and(|constant| {
        !matches!(constant.value, ConstantValue::Words(_))
            && constant.value.heap_bytes() <= MAX_TRIED_BYTES
    });
    if !is_worth_copying {
        return None;
    }
    loading.exported(&focus, Format::Fa).ok().filter(|text| text.len() <= MAX_COPIED_BYTES)
}

impl Analysis {
    /// `wanted`, with a number after it if the text has that name already.
    pub(super) fn fresh_name(&self, wanted: &str) -> String {
        let numbered =
            |number| if number == 1 { wanted.to_owned() } else { format!("{wanted}{number}") };
        fresh_name(1, numbered, |name| {
            self.session.all_definitions().all(|definition| definition.name != name)
        })
    }
}
