//! Transcripts: a script that reproduces the definitions of a session.

use super::Session;
use crate::ir::{Builtin, Setting};
use crate::lower::DefinitionId;
use crate::source::TextEdit;
use crate::spelling;
use crate::spelling::fresh_name;
use crate::store::slashed;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::path::Path;

impl Session {
    /// The definitions in scope and all that they use, each with a name of its own: one that has
    /// since been replaced gets a number.
    fn definitions_in_use(&self) -> BTreeMap<DefinitionId, String> {
        let mut names: BTreeMap<_, _> =
            self.scope.names.iter().map(|(name, &id)| (id, name.clone())).collect();
        let mut taken: FxHashSet<_> =
            self.compiler.definitions().map(|(_, definition)| definition.name.clone()).collect();
        let mut pending: Vec<_> = names.keys().copied().collect();
        while let Some(user) = pending.pop() {
            for &(_, id) in &self.compiler.definition(user).uses.names {
                names.entry(id).or_insert_with(|| {
                    pending.push(id);
                    let stem = &self.compiler.definition(id).name;
                    let is_free = |name: &str| {
                        Builtin::named(name).is_none() && taken.insert(name.to_owned())
                    };
                    fresh_name(1, |number| format!("{stem}_{number}"), is_free)
                });
            }
        }
        names
    }

    /// The script, with its paths made right for a file at `path`.
    pub(crate) fn transcript(&self, path: &Path) -> String {
        let names = self.definitions_in_use();
        let target = self.files().true_path(path);
        let mut script = String::new();
        let mut setting = Setting::default();
        for (&id, name) in &names {
            let definition = self.compiler.definition(id);
            script += &setting.change_to(&definition.setting);
            let mut edits = vec![TextEdit::new(definition.name_span, name)];
            edits.extend(
                definition.uses.names.iter().map(|(span, used)| TextEdit::new(*span, &names[used])),
            );
            for (span, file) in &definition.uses.paths {
                let file = self.files().true_path(file);
                let nearby = target.parent().and_then(|folder| file.strip_prefix(folder).ok());
                edits.push(TextEdit::new(
                    *span,
                    spelling::quoted(&slashed(nearby.unwrap_or(&file)), '"'),
                ));
            }
            script += &self.sources().edited(definition.statement, edits);
            script.push('\n');
        }
        script += &setting.change_to(self.setting());
        script
    }
}
