//! Every file that a script reads or writes goes through here.

use rustc_hash::FxHashSet;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Files that are not simply those of the disk, such as one student's submission.
pub trait Store: Send + Sync {
    /// The one true path of the file, and its bytes.
    fn open(&self, path: &Path) -> io::Result<(PathBuf, Vec<u8>)>;
}

#[derive(Clone, Default)]
pub struct Files {
    /// Scripts may not `load`, `save` or `import`.
    pub sandboxed: bool,
    /// Stands in for the disk, and cannot be written.
    store: Option<Arc<dyn Store>>,
    inputs: FxHashSet<PathBuf>,
    outputs: FxHashSet<PathBuf>,
}

/// The same for all ways of naming one file, whether or not it exists yet.
pub fn true_path(path: &Path) -> PathBuf {
    let in_true_folder = || {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        Some(fs::canonicalize(folder.unwrap_or(Path::new("."))).ok()?.join(path.file_name()?))
    };
    fs::canonicalize(path).ok().or_else(in_true_folder).unwrap_or_else(|| path.to_owned())
}

/// The cause of a failure, without the number that the system gives it.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    let mut cause = text.split(" (os error").next().unwrap_or_default().to_owned();
    if let Some(first) = cause.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    cause
}

impl Files {
    pub fn within(store: Arc<dyn Store>) -> Files {
        Files { store: Some(store), ..Files::default() }
    }

    /// Counts a file as an input, though it is read by other means.
    pub fn protect(&mut self, path: &Path) {
        self.inputs.insert(true_path(path));
    }

    /// The true paths of the files read so far, in order.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let mut inputs = Vec::from_iter(self.inputs.iter().cloned());
        inputs.sort();
        inputs
    }

    /// The true path of the file, and its content.
    pub fn open(&mut self, path: &Path) -> io::Result<(PathBuf, Box<dyn Read>)> {
        if let Some(store) = &self.store {
            return store
                .open(path)
                .map(|(path, bytes)| (path, Box::new(io::Cursor::new(bytes)) as _));
        }
        let file = fs::File::open(path)?;
        if file.metadata()?.is_dir() {
            return Err(io::Error::other("it is a folder"));
        }
        let path = true_path(path);
        if !self.outputs.contains(&path) {
            self.inputs.insert(path.clone());
        }
        Ok((path, Box::new(file)))
    }

    /// Writes all of `bytes` or leaves the file as it was. Never replaces an input.
    pub fn write(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let target = true_path(path);
        if self.store.is_some() {
            return Err(io::Error::other("a submission cannot write files"));
        } else if self.inputs.contains(&target) {
            return Err(io::Error::other("this run read it as input, so it is not replaced"));
        }
        write_whole(&target, bytes)?;
        self.outputs.insert(target);
        Ok(())
    }
}

/// Fills a new file beside the target and then renames it, which either happens or does not.
pub fn write_whole(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(target).ok();
    match &existing {
        Some(old) if old.is_dir() => return Err(io::Error::other("it is a folder")),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        // A device or a pipe must be written to, not replaced.
        Some(old) if !old.is_file() => {
            return fs::OpenOptions::new().write(true).open(target)?.write_all(bytes);
        }
        _ => {}
    }
    let create = |path: &Path| fs::OpenOptions::new().write(true).create_new(true).open(path);
    let folder = target.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().prefix(".fa-").make_in(folder, create)?;
    draft.as_file_mut().write_all(bytes)?;
    if let Some(old) = existing {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}
