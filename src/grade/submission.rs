//! One student's files. They are listed once, and only what is on the list can be opened, so no
//! path or link in a submission leads outside it. Nothing is ever unpacked to disk.

use super::{Mark, Status};
use crate::files::{Store, cause, true_path};
use crate::spelling::printable;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use unicode_normalization::UnicodeNormalization;
use zip::ZipArchive;

pub const MAX_FILE_BYTES: usize = 16 << 20;
const MAX_ENTRIES: usize = 10_000;

/// A zip's table of contents takes several times this to hold.
const MAX_CONTENTS_BYTES: u64 = 8 << 20;

enum Entry {
    OnDisk(PathBuf),
    Zipped(usize),
    /// Listed so that the student is told why it does not count.
    Link,
}

/// A file that gives out only so many bytes.
struct Metered {
    file: BufReader<File>,
    left: Arc<AtomicU64>,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        let spend = |left: u64| left.checked_sub(count as u64);
        self.left
            .fetch_update(Relaxed, Relaxed, spend)
            .map_err(|_| io::Error::other("its table of contents is too large"))?;
        Ok(count)
    }
}

impl Seek for Metered {
    fn seek(&mut self, position: io::SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

pub struct Submission {
    /// By their paths within the submission, with `/` between folders.
    entries: BTreeMap<String, Entry>,
    zip: Option<Mutex<ZipArchive<Metered>>>,
    /// It is neither a folder nor a zip.
    pub is_one_file: bool,
}

/// The path within the submission, unless it leads out. Windows may part folders with `\`, and
/// macOS decomposes accents.
pub fn inner_path(path: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")) {
        if part == ".." { _ = parts.pop()? } else { parts.push(part) }
    }
    (!path.starts_with(['/', '\\'])).then(|| parts.join("/").nfc().collect())
}

/// What archivers, editors and version control leave beside a person's files.
fn is_clutter(name: &str) -> bool {
    name.starts_with('.') || name == "__MACOSX"
}

fn too_many() -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, format!("it has more than {MAX_ENTRIES} files"))
}

/// Whether two paths are one file, even under two names.
fn is_same_file(first: &Path, second: &Path) -> bool {
    #[cfg(unix)]
    if let (Ok(first), Ok(second)) = (first.metadata(), second.metadata()) {
        use std::os::unix::fs::MetadataExt;
        return (first.dev(), first.ino()) == (second.dev(), second.ino());
    }
    true_path(first) == true_path(second)
}

impl Submission {
    /// The files `hidden` are left out. If nothing can be read, the error is the mark for every problem.
    pub fn open(path: &Path, hidden: &[PathBuf]) -> Result<Submission, Box<Mark>> {
        let mut submission = Submission { entries: BTreeMap::new(), zip: None, is_one_file: false };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let listed = if path.is_symlink() && !path.is_dir() {
            Err(io::Error::other("it is a link, and links are not followed"))
        } else if path.is_dir() {
            submission.list_folder(path)
        } else if !path.is_file() {
            Err(io::Error::other("it is not an ordinary file"))
        } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip")) {
            submission.list_zip(path)
        } else {
            submission
                .entries
                .extend(inner_path(&name).map(|name| (name, Entry::OnDisk(path.to_owned()))));
            submission.is_one_file = true;
            Ok(())
        };
        listed.map_err(|error| Box::new(unreadable(&name, &error)))?;
        submission.entries.retain(|_, entry| !matches!(entry, Entry::OnDisk(file) if hidden.iter().any(|secret| is_same_file(file, secret))));
        Ok(submission)
    }

    fn list_folder(&mut self, root: &Path) -> io::Result<()> {
        let (mut folders, mut seen) = (vec![(root.to_owned(), String::new())], 0);
        while let Some((folder, prefix)) = folders.pop() {
            let entries = match fs::read_dir(folder) {
                Ok(entries) => entries,
                Err(error) if prefix.is_empty() => return Err(error),
                Err(_) => continue,
            };
            for entry in entries {
                let entry = entry?;
                let (name, kind): (String, _) =
                    (entry.file_name().to_string_lossy().nfc().collect(), entry.file_type()?);
                seen += 1;
                match () {
                    () if seen > MAX_ENTRIES => return Err(too_many()),
                    () if is_clutter(&name) => {}
                    () if kind.is_dir() => folders.push((entry.path(), format!("{prefix}{name}/"))),
                    () if kind.is_file() => drop(
                        self.entries.insert(prefix.clone() + &name, Entry::OnDisk(entry.path())),
                    ),
                    () => drop(self.entries.insert(prefix.clone() + &name, Entry::Link)),
                }
            }
        }
        Ok(())
    }

    fn list_zip(&mut self, path: &Path) -> io::Result<()> {
        let left = Arc::new(AtomicU64::new(MAX_CONTENTS_BYTES));
        let mut zip = ZipArchive::new(Metered {
            file: BufReader::new(File::open(path)?),
            left: left.clone(),
        })?;
        left.store(u64::MAX, Relaxed);
        if zip.len() > MAX_ENTRIES {
            return Err(too_many());
        }
        for index in 0..zip.len() {
            let Ok(file) = zip.by_index_raw(index) else { continue };
            // macOS writes UTF-8 names without saying so.
            let name = String::from_utf8_lossy(file.name_raw());
            let inner = inner_path(&name)
                .filter(|inner| !name.ends_with(['/', '\\']) && !inner.split('/').any(is_clutter));
            self.entries.extend(inner.map(|inner| {
                (inner, if file.is_symlink() { Entry::Link } else { Entry::Zipped(index) })
            }));
        }
        self.zip = Some(Mutex::new(zip));
        Ok(())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(String::as_str)
    }

    /// The bytes of a listed file, if there are at most `most`.
    pub fn read(&self, name: &str, most: usize) -> io::Result<Vec<u8>> {
        let (mut bytes, cap) = (Vec::new(), most as u64 + 1);
        match (self.entries.get(name), &self.zip) {
            (Some(Entry::OnDisk(path)), _) => {
                File::open(path)?.take(cap).read_to_end(&mut bytes)?
            }
            (Some(Entry::Zipped(index)), Some(zip)) => {
                let mut zip = zip.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
                zip.by_index(*index)?.take(cap).read_to_end(&mut bytes)?
            }
            (Some(_), _) => {
                return Err(io::Error::other("it is a link or a device, not an ordinary file"));
            }
            (None, _) => return Err(io::Error::other("the submission has no such file")),
        };
        if bytes.len() > most {
            return Err(io::Error::new(
                io::ErrorKind::FileTooLarge,
                format!("it is larger than the limit of {} KB", most >> 10),
            ));
        }
        Ok(bytes)
    }
}

impl Store for Submission {
    fn open(&self, path: &Path) -> io::Result<(PathBuf, Vec<u8>)> {
        let name = inner_path(&path.to_string_lossy())
            .ok_or_else(|| io::Error::other("it is outside the submission"))?;
        Ok((PathBuf::from(&name), self.read(&name, MAX_FILE_BYTES)?))
    }
}

pub fn unreadable(name: &str, error: &io::Error) -> Mark {
    let status =
        if error.kind() == io::ErrorKind::FileTooLarge { Status::Limit } else { Status::Error };
    Mark::zero(status, format!("Cannot read {}: {}.", printable(name), printable(&cause(error))))
}
