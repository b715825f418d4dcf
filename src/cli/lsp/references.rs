//! References and renaming, over all the scripts that could mention a definition.

use super::documents::{Documents, reads_files};
use super::places::PlaceWriter;
use crate::ide::{Analysis, FilePlace, Workspace};
use crate::session::decode;
use crate::store::{Store, true_path};
use gen_lsp_types::{Location, WorkspaceEdit};
use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The editor's folder may be a whole disk. Nearer files are found first.
const MAX_ENTRIES: usize = 20_000;

/// The true paths of the scripts in and under `folders`, but not in hidden or linked ones.
fn scripts_under(mut folders: VecDeque<PathBuf>) -> BTreeSet<PathBuf> {
    let mut scripts = BTreeSet::new();
    let mut visited = BTreeSet::new();
    let mut entries_left = MAX_ENTRIES;
    while let Some(folder) = folders.pop_front() {
        if !visited.insert(true_path(&folder)) {
            continue;
        }
        for entry in folder.read_dir().into_iter().flatten().flatten().take(entries_left) {
            entries_left -= 1;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push_back(path);
            } else if path.extension().is_some_and(|extension| extension == "fa") {
                scripts.insert(true_path(&path));
            }
        }
    }
    scripts
}

/// The script `file`, and all that import it.
fn scripts_with(file: &Path, documents: &Documents) -> Vec<Analysis> {
    let folders = file.parent().map(Path::to_owned).into_iter().chain(documents.folders.clone());
    let mut paths = scripts_under(folders.collect());
    paths.insert(file.to_owned());
    paths.extend(documents.open.values().map(|document| true_path(&document.path)));
    let analysis = |path: &PathBuf| {
        let text = match documents.open.get(&documents.uri(path)) {
            Some(document) => document.text.clone(),
            None => decode("", documents.buffers.open(path).ok()?).ok()?,
        };
        (path == file || reads_files(&text))
            .then(|| Analysis::unrun(&documents.workspace(path), &text))
    };
    paths.iter().filter_map(analysis).filter(|script| script.depends_on(file)).collect()
}

pub fn references(
    definition: &FilePlace,
    with_definition: bool,
    documents: &Documents,
) -> Vec<Location> {
    let mut locations = Vec::new();
    for script in scripts_with(&definition.file, documents) {
        let mut places = PlaceWriter::new(&script, documents);
        for mention in script.mentions_of(definition) {
            if with_definition || mention.site != mention.definition {
                locations.push(places.location(mention.site));
            }
        }
    }
    locations
}

/// A workspace edit, or why there can be none.
pub fn rename(
    definition: &FilePlace,
    name: &str,
    documents: &Documents,
) -> Result<WorkspaceEdit, String> {
    let scripts = scripts_with(&definition.file, documents);
    let mut changes = WorkspaceEdit::default();
    let mut buffers = documents.buffers.clone();
    let mut texts = Vec::new();
    for script in &scripts {
        let edits = script.renaming(definition, name)?;
        PlaceWriter::new(script, documents).add_changes(&edits, &mut changes);
        let text = script.sources().edited(script.sources().whole(script.source), edits);
        buffers.insert(&script.file_of(script.source), &text);
        texts.push(text);
    }
    let store = Arc::new(buffers);
    for (script, text) in scripts.iter().zip(texts) {
        let before = documents.workspace(&script.file_of(script.source));
        let after = Workspace { store: store.clone(), ..before };
        script.check_renamed(&Analysis::unrun(&after, &text))?;
    }
    Ok(changes)
}
