//! The texts that are open in the editor, and their analyses.

use super::uris::{path_of, uri_of};
use crate::ide::{Analysis, Workspace};
use crate::render::picture::PictureCache;
use crate::session::{Effort, Options};
use crate::store::{Buffers, true_path};
use indexmap::IndexMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct OpenDocument {
    pub path: PathBuf,
    true_path: PathBuf,
    pub version: Option<i32>,
    pub text: String,
    /// The editor has not been sent its diagnostics since something changed.
    pub is_stale: bool,
}

pub struct Documents {
    /// The texts by their URIs. The one that changed last is at the end.
    pub open: IndexMap<String, OpenDocument>,
    /// The editor's folders, which may hold scripts that import the open ones.
    pub folders: Vec<PathBuf>,
    pub buffers: Buffers,
    options: Options,
}

impl Documents {
    pub fn new(options: Options) -> Documents {
        Documents {
            open: IndexMap::new(),
            folders: Vec::new(),
            buffers: Buffers::default(),
            options,
        }
    }

    pub fn set(&mut self, uri: &str, version: Option<i32>, text: &str) {
        let path = path_of(uri);
        self.buffers.insert(&path, text);
        self.open.shift_remove(uri);
        let true_path = true_path(&path);
        let document =
            OpenDocument { path, true_path, version, text: text.to_owned(), is_stale: true };
        self.open.insert(uri.to_owned(), document);
        self.note_changed_file();
    }

    pub fn close(&mut self, uri: &str) {
        if let Some(document) = self.open.shift_remove(uri) {
            self.buffers.remove(&document.true_path);
            self.note_changed_file();
        }
    }

    /// Any script that reads a file may read the one that changed.
    pub fn note_changed_file(&mut self) {
        for document in self.open.values_mut() {
            document.is_stale |= reads_files(&document.text);
        }
    }

    /// The URI of the text to analyse next.
    pub fn next_stale(&self) -> Option<String> {
        self.open.iter().rev().find(|(_, document)| document.is_stale).map(|(uri, _)| uri.clone())
    }

    /// The editor's own URI for a true path, if it has the file open.
    pub fn uri(&self, file: &Path) -> String {
        let open = self.open.iter().find(|(_, document)| document.true_path == file);
        open.map_or_else(|| uri_of(file), |(uri, _)| uri.clone())
    }

    pub fn workspace(&self, path: &Path) -> Workspace {
        Workspace {
            path: path.to_owned(),
            store: Arc::new(self.buffers.clone()),
            options: self.options.clone(),
            effort: Effort::TYPING,
            markup: None,
            pictures: PictureCache::default(),
        }
    }

    /// An open text, checked but not run.
    pub fn checked(&self, uri: &str) -> Option<Analysis> {
        let document = self.open.get(uri)?;
        Some(Analysis::unrun(&self.workspace(&document.path), &document.text))
    }
}

/// Whether a script might; the words could also be in a comment.
pub fn reads_files(text: &str) -> bool {
    text.contains("import") || text.contains("load")
}
