//! Scripts: reading their text, and compiling them.

use super::Session;
use crate::automata::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::Format;
use crate::lower::{Unit, read_script};
use crate::source::SourceId;
use crate::spelling::{printable, quoted};
use crate::store::unreadable;
use crate::syntax::{Parsed, parse};
use std::io::Read;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Script,
    /// Names may be defined again, and a false claim typed bare says why it is false.
    Entry,
}

/// A text that a session has read, and the file that it came from.
#[derive(Clone, Debug)]
pub struct Script {
    pub source: SourceId,
    file: Option<PathBuf>,
    warning: Option<Diagnostic>,
}

impl Script {
    /// The same script with another text.
    pub(super) fn rewritten(&self, source: SourceId) -> Script {
        Script { source, ..self.clone() }
    }
}

/// The text of a file in any encoding that editors and spreadsheets save.
pub fn decode(name: &str, mut input: impl Read) -> Result<String, Diagnostic> {
    read_script(name, &mut input).map(|(text, _)| text)
}

/// Whether the text stops in the middle of a statement.
pub fn is_unfinished(text: &str) -> bool {
    parse(SourceId::default(), text, &Budget::default()).is_ok_and(|parsed| parsed.unfinished)
}

impl Session {
    pub(crate) fn read_file(&mut self, path: &Path) -> Result<Script, Diagnostic> {
        let name = path.to_string_lossy();
        if Format::of_path(path).is_some_and(|format| !matches!(format, Format::Fa | Format::Txt)) {
            let message = format!("{} is not a script", printable(&name));
            let error = Diagnostic::error(Code::NotAScript, message);
            let call = format!("load({})", quoted(&name, '"'));
            return Err(error.help(format!(
                "compare it with `fa equiv`, or in a script write `let A = {call}`"
            )));
        }
        let (file, mut input) =
            self.compiler.files.open(path).map_err(|error| unreadable(&name, &error))?;
        Ok(Script { file: Some(file), ..self.read_from(&name, &mut input)? })
    }

    /// Reports call the script `name`, and its paths start from the folder of `name`.
    pub(crate) fn read_from(
        &mut self,
        name: &str,
        input: &mut dyn Read,
    ) -> Result<Script, Diagnostic> {
        let (text, warning) = read_script(name, input)?;
        Ok(Script { source: self.compiler.add_script(Path::new(name), text), file: None, warning })
    }

    /// A text that an editor holds. It is not decoded, so its spans are the editor's.
    pub(crate) fn add_text(&mut self, path: &Path, text: &str) -> Script {
        let file = Some(self.files().true_path(path));
        Script { source: self.compiler.add_script(path, text.to_owned()), file, warning: None }
    }

    pub(super) fn new_unit(&self, script: &Script, mode: Mode) -> Unit {
        let mut unit =
            Unit::new(script.file.clone(), self.compiler.next_definition(), mode == Mode::Entry);
        if let Some(warning) = &script.warning {
            unit.diagnostics.push(warning.clone());
        }
        unit
    }

    /// As [`Session::compile`], with all the advice that was thought of.
    pub(super) fn compile_unchecked(
        &mut self,
        script: &Script,
        mode: Mode,
        budget: &Budget,
    ) -> (Parsed, Unit) {
        let mut unit = self.new_unit(script, mode);
        let mut parsed = parse(script.source, &self.sources().get(script.source).text, budget)
            .unwrap_or_else(|limit| {
                let error = Diagnostic::limit(limit)
                    .at(self.sources().whole(script.source), "while reading this script");
                Parsed { errors: vec![error], ..Parsed::default() }
            });
        parsed.errors.drain(..).for_each(|error| unit.diagnostics.push(error));
        self.lowerer(&mut unit, budget).script(&parsed.statements, |_, _| true);
        (parsed, unit)
    }
}
