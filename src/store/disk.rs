//! The file system as a store.

use super::Store;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

pub struct Disk;

impl Store for Disk {
    fn true_path(&self, path: &Path) -> PathBuf {
        true_path(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.metadata().is_ok_and(|found| !found.is_dir())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        if path.is_dir() {
            return Err(io::Error::other("it is a folder"));
        }
        Ok(Box::new(fs::File::open(path)?))
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        write_whole(&true_path(path), bytes)
    }
}

/// The same for all ways of naming one file, whether or not it exists yet.
pub fn true_path(path: &Path) -> PathBuf {
    let in_true_folder = || {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        Some(fs::canonicalize(folder.unwrap_or(Path::new("."))).ok()?.join(path.file_name()?))
    };
    let found = fs::canonicalize(path).ok().or_else(in_true_folder);
    found.map_or_else(|| path.to_owned(), as_people_write)
}

/// Windows gives `\\?\C:\a` for `C:\a`, and `\\?\UNC\host\a` for `\\host\a`. Rust puts the prefix back
/// where a long path needs it.
fn as_people_write(path: PathBuf) -> PathBuf {
    match path.to_str().and_then(|text| text.strip_prefix(r"\\?\")) {
        Some(rest) if rest.starts_with(r"UNC\") => rest.replacen("UNC", r"\", 1).into(),
        Some(rest) if rest.get(1..3) == Some(r":\") => rest.into(),
        _ => path,
    }
}

/// Fills a new file beside the target and then renames it, which either happens or does not.
fn write_whole(target: &Path, bytes: &[u8]) -> io::Result<()> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_prefix_of_windows_is_dropped() {
        for (given, wanted) in
            [(r"\\?\C:\a", r"C:\a"), (r"\\?\UNC\host\a", r"\\host\a"), ("/a", "/a")]
        {
            assert_eq!(as_people_write(given.into()).as_os_str(), wanted);
        }
    }
}
