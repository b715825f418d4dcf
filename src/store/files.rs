//! A store with a record of what was read and written, so that no input is ever replaced.

use super::Store;
use std::collections::BTreeSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone)]
pub struct Files {
    store: Arc<dyn Store>,
    inputs: BTreeSet<PathBuf>,
    outputs: BTreeSet<PathBuf>,
}

impl Files {
    pub fn new(store: Arc<dyn Store>) -> Files {
        Files { store, inputs: BTreeSet::new(), outputs: BTreeSet::new() }
    }

    pub fn true_path(&self, path: &Path) -> PathBuf {
        self.store.true_path(path)
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.store.is_file(path)
    }

    /// Counts a file as an input, though it is read by other means.
    pub fn protect(&mut self, path: &Path) {
        self.inputs.insert(self.true_path(path));
    }

    /// The true paths of the files read so far, in order.
    pub fn inputs(&self) -> Vec<PathBuf> {
        self.inputs.iter().cloned().collect()
    }

    pub fn has_written(&self, path: &Path) -> bool {
        self.outputs.contains(&self.true_path(path))
    }

    /// The true path of the file, and its content.
    pub fn open(&mut self, path: &Path) -> io::Result<(PathBuf, Box<dyn Read>)> {
        let content = self.store.open(path)?;
        let path = self.true_path(path);
        if !self.outputs.contains(&path) {
            self.inputs.insert(path.clone());
        }
        Ok((path, content))
    }

    /// Writes all of `bytes` or leaves the file as it was. Never replaces an input.
    pub fn write(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let target = self.true_path(path);
        if self.inputs.contains(&target) {
            return Err(io::Error::other("this run read it as input, so it is not replaced"));
        }
        self.store.write(path, bytes)?;
        self.outputs.insert(target);
        Ok(())
    }
}
