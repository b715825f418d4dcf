//! A script that reproduces the definitions of a session.

use super::Session;
use crate::files::true_path;
use crate::ir::{Builtin, Setting};
use crate::lower::DefinitionId;
use crate::source::Span;
use crate::spelling;
use std::collections::BTreeMap;
use std::path::Path;

/// The lines that turn one setting into another.
fn change_setting(script: &mut String, now: &mut Setting, wanted: &Setting) {
    if now.notation != wanted.notation {
        *script += &format!("notation {}\n", wanted.notation.unwrap_or_default().name());
    }
    if now.alphabet != wanted.alphabet {
        *script += &format!(
            "alphabet {}\n",
            wanted.alphabet.as_deref().map_or("none".to_owned(), spelling::alphabet)
        );
    }
    *now = wanted.clone();
}

impl Session {
    /// The definitions in scope and all that they use, each with a name of its own: one that has
    /// since been replaced gets a number.
    fn definitions_in_use(&self) -> BTreeMap<DefinitionId, String> {
        let mut names: BTreeMap<_, _> =
            self.scope.names.iter().map(|(name, &id)| (id, name.clone())).collect();
        let mut taken: rustc_hash::FxHashSet<_> =
            self.compiler.definitions.iter().map(|definition| definition.name.clone()).collect();
        let mut pending: Vec<_> = names.keys().copied().collect();
        while let Some(user) = pending.pop() {
            for &(_, id) in &self.compiler.definitions[user].mentions.names {
                names.entry(id).or_insert_with(|| {
                    pending.push(id);
                    let numbered = (1..)
                        .map(|number| format!("{}_{number}", self.compiler.definitions[id].name));
                    numbered
                        .filter(|name| Builtin::named(name).is_none())
                        .find(|name| taken.insert(name.clone()))
                        .unwrap_or_default()
                });
            }
        }
        names
    }

    /// The script, with its paths made right for a file at `path`.
    pub(crate) fn transcript(&self, path: &Path) -> String {
        let (names, sources, target) =
            (self.definitions_in_use(), &self.compiler.sources, true_path(path));
        let (mut script, mut setting) = (String::new(), Setting::default());
        for (&id, name) in &names {
            let definition = &self.compiler.definitions[id];
            change_setting(&mut script, &mut setting, &definition.setting);
            let mut edits = BTreeMap::from([(definition.name_span, name.clone())]);
            edits.extend(
                definition.mentions.names.iter().map(|(span, used)| (*span, names[used].clone())),
            );
            for (span, file) in &definition.mentions.paths {
                let file = true_path(file);
                let nearby = target.parent().and_then(|folder| file.strip_prefix(folder).ok());
                edits.insert(
                    *span,
                    spelling::quoted(&nearby.unwrap_or(&file).to_string_lossy(), '"'),
                );
            }
            let mut rest = definition.statement;
            for (span, text) in edits {
                script.extend([sources.text(Span { end: span.start, ..rest }), &text]);
                rest.start = span.end;
            }
            script.extend([sources.text(rest), "\n"]);
        }
        change_setting(&mut script, &mut setting, &self.scope.setting);
        script
    }
}
