//! Renaming. The edited scripts are checked again, and the rename is refused unless every mention
//! still means what it did.

use super::analysis::Analysis;
use super::navigation::FilePlace;
use crate::diagnostic::backticked;
use crate::lower::{Reference, ReferenceKind};
use crate::source::TextEdit;
use crate::spelling::{self, is_bare, is_name_start, printable};
use indexmap::IndexSet;

/// For each mention in order, which of the script's definitions it refers to.
fn bindings(script: &Analysis) -> Vec<usize> {
    let mut definitions = IndexSet::new();
    script.mentions().iter().map(|mention| definitions.insert_full(mention.definition).0).collect()
}

impl Analysis {
    fn title(&self) -> String {
        printable(&self.workspace.path.file_name().unwrap_or_default().to_string_lossy())
    }

    /// How `mention` is written with the name `name`.
    fn respelt(&self, mention: Reference, name: &str) -> Result<String, String> {
        let is_in_block = self
            .statement_at(mention.site.start as usize)
            .is_some_and(|statement| statement.span.contains(mention.definition));
        match mention.kind {
            ReferenceKind::State if is_in_block => Ok(spelling::state(name)),
            ReferenceKind::State => Ok(spelling::quoted(name, '"')),
            _ if is_bare(name) && name.starts_with(is_name_start) => Ok(name.to_owned()),
            _ => Err(format!("{} cannot be a name", backticked(name))),
        }
    }

    /// The edits to this text that give the name `name` to what is defined at `definition`.
    pub fn renaming(&self, definition: &FilePlace, name: &str) -> Result<Vec<TextEdit>, String> {
        // A statement with an error may hide a mention.
        if !self.is_sound() {
            return Err(format!("fix the errors in {} first", self.title()));
        }
        let edit =
            |mention: Reference| Ok(TextEdit::new(mention.site, self.respelt(mention, name)?));
        self.mentions_of(definition).into_iter().map(edit).collect()
    }

    /// Says what is wrong, if `renamed`, this script after a rename, does not mean the same.
    pub fn check_renamed(&self, renamed: &Analysis) -> Result<(), String> {
        match renamed.checks.iter().find(|check| !check.is_warning()) {
            Some(error) => Err(format!("that would break {}: {}", self.title(), error.message)),
            None if bindings(renamed) == bindings(self) => Ok(()),
            None => Err(format!("that name already means something else in {}", self.title())),
        }
    }
}
