//! An editor's unsaved texts, laid over the disk. It can only be read.

use super::{Disk, Store};
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Buffers {
    texts: BTreeMap<PathBuf, Arc<[u8]>>,
}

impl Buffers {
    pub fn insert(&mut self, path: &Path, text: &str) {
        self.texts.insert(self.true_path(path), text.as_bytes().into());
    }

    pub fn remove(&mut self, path: &Path) {
        self.texts.remove(&self.true_path(path));
    }
}

impl Store for Buffers {
    fn true_path(&self, path: &Path) -> PathBuf {
        Disk.true_path(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.texts.contains_key(&self.true_path(path)) || path.is_file()
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        match self.texts.get(&self.true_path(path)) {
            Some(text) => Ok(Box::new(Cursor::new(text.clone()))),
            // A pipe may never end, and standard input carries the editor's messages.
            None if path.exists() && !path.is_file() && !path.is_dir() => {
                Err(io::Error::other("in an editor, only ordinary files are read"))
            }
            None => Disk.open(path),
        }
    }
}
