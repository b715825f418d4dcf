//! File stores. Every file that a script reads or writes goes through the store that its session
//! was given.

mod buffers;
mod disk;
mod files;
mod memory;

pub use buffers::Buffers;
pub use disk::{Disk, true_path};
pub use files::Files;
pub use memory::Memory;

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::spelling::printable;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub trait Store: Send + Sync {
    /// The same for all ways of naming one file, whether or not it exists.
    fn true_path(&self, path: &Path) -> PathBuf;

    fn is_file(&self, path: &Path) -> bool;

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>>;

    /// Writes all of `bytes`, or leaves the file as it was. Only the disk can be written to.
    fn write(&self, _path: &Path, _bytes: &[u8]) -> io::Result<()> {
        Err(io::Error::other("files cannot be written here"))
    }
}

/// A path with forward slashes, which every system reads.
pub fn slashed(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// The cause of a failure, without the number that the system gives it. The commonest has the same
/// words on every system.
pub fn cause(error: &io::Error) -> String {
    if error.kind() == io::ErrorKind::NotFound && error.raw_os_error().is_some() {
        return "no such file or directory".to_owned();
    }
    let text = error.to_string();
    let mut cause =
        text.split(" (os error").next().unwrap_or_default().trim_end_matches('.').to_owned();
    if let Some(first) = cause.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    cause
}

pub fn unreadable(file: &str, error: &io::Error) -> Diagnostic {
    let severity =
        if error.kind() == io::ErrorKind::FileTooLarge { Severity::Limit } else { Severity::Error };
    Diagnostic::new(
        severity,
        Code::UnreadableFile,
        format!("cannot read {}: {}", printable(file), cause(error)),
    )
    .help(if file.contains(['\n', '\t', '\r', '\x0b', '\x0c', '\0']) {
        "a backslash in quotes begins an escape: write the path with forward slashes, on Windows \
         too"
    } else {
        "check the name; a path in a script starts from the script's own folder"
    })
}

pub fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    let message = format!("cannot write {}: {}", printable(&path.to_string_lossy()), cause(error));
    Diagnostic::error(Code::UnwritableFile, message)
        .help("nothing was changed; choose another name or folder")
}
