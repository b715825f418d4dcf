//! Listings of folders and zips. Only what is on a list can be opened, so no path or link in a
//! submission leads outside it. Nothing is ever unpacked to disk.

use crate::grade::submission::{inner_path, read_at_most};
use crate::store::true_path;
use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use unicode_normalization::UnicodeNormalization;
use zip::ZipArchive;
use zip::result::ZipError;

/// How much a listing may hold.
#[derive(Clone, Copy)]
pub struct ListingLimits {
    entries: usize,
    /// A zip's table of contents takes several times this to hold.
    contents_bytes: u64,
}

pub const FOR_STUDENT: ListingLimits = ListingLimits { entries: 10_000, contents_bytes: 8 << 20 };
pub const FOR_CLASS: ListingLimits =
    ListingLimits { entries: 1_000_000, contents_bytes: 256 << 20 };

trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

/// A file that gives out only so many bytes.
struct Metered {
    file: Box<dyn Seekable>,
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

/// What archivers, editors and version control leave beside a person's files.
fn is_clutter(name: &str) -> bool {
    name.starts_with('.') || matches!(name, "__MACOSX" | "Thumbs.db" | "desktop.ini")
}

fn too_many(limits: ListingLimits) -> io::Error {
    io::Error::new(
        io::ErrorKind::FileTooLarge,
        format!("it has more than {} files", limits.entries),
    )
}

pub fn is_zip(name: &str) -> bool {
    name.to_lowercase().ends_with(".zip")
}

/// Whether two paths are one file, even under two names.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    #[cfg(unix)]
    if let (Ok(first), Ok(second)) = (first.metadata(), second.metadata()) {
        use std::os::unix::fs::MetadataExt;
        return first.dev() == second.dev() && first.ino() == second.ino();
    }
    true_path(first) == true_path(second)
}

/// The files under `root` by their paths from it, in order. A link or a device has no path to open.
pub fn list_folder(
    root: &Path,
    limits: ListingLimits,
) -> io::Result<Vec<(String, Option<PathBuf>)>> {
    let mut files = Vec::new();
    let mut folders = vec![(root.to_owned(), String::new())];
    let mut seen = 0;
    while let Some((folder, prefix)) = folders.pop() {
        let entries = match fs::read_dir(folder) {
            Ok(entries) => entries,
            Err(error) if prefix.is_empty() => return Err(error),
            Err(_) => continue,
        };
        for entry in entries {
            let entry = entry?;
            let name: String = entry.file_name().to_string_lossy().nfc().collect();
            let kind = entry.file_type()?;
            seen += 1;
            if seen > limits.entries {
                return Err(too_many(limits));
            } else if is_clutter(&name) {
                continue;
            } else if kind.is_dir() {
                folders.push((entry.path(), format!("{prefix}{name}/")));
            } else {
                files.push((prefix.clone() + &name, kind.is_file().then(|| entry.path())));
            }
        }
    }
    files.sort();
    Ok(files)
}

pub struct Archive(ZipArchive<Metered>);

impl Archive {
    fn new(file: Box<dyn Seekable>, limits: ListingLimits) -> io::Result<Archive> {
        let left = Arc::new(AtomicU64::new(limits.contents_bytes));
        let zip =
            ZipArchive::new(Metered { file, left: left.clone() }).map_err(|error| match error {
                ZipError::InvalidArchive(_) => {
                    io::Error::other("it is not a zip, or it was cut short")
                }
                other => other.into(),
            })?;
        left.store(u64::MAX, Relaxed);
        if zip.len() > limits.entries { Err(too_many(limits)) } else { Ok(Archive(zip)) }
    }

    pub fn open(path: &Path, limits: ListingLimits) -> io::Result<Archive> {
        Archive::new(Box::new(BufReader::new(File::open(path)?)), limits)
    }

    pub fn of_bytes(bytes: Vec<u8>, limits: ListingLimits) -> io::Result<Archive> {
        Archive::new(Box::new(Cursor::new(bytes)), limits)
    }

    /// Its files by their paths, in order. A link has no index to read.
    pub fn list(&mut self) -> Vec<(String, Option<usize>)> {
        let mut files = Vec::new();
        for index in 0..self.0.len() {
            let Ok(file) = self.0.by_index_raw(index) else { continue };
            // macOS writes UTF-8 names without saying so.
            let name = String::from_utf8_lossy(file.name_raw());
            if let Some(path) = inner_path(&name)
                && !name.ends_with(['/', '\\'])
                && !path.split('/').any(is_clutter)
            {
                files.push((path, (!file.is_symlink()).then_some(index)));
            }
        }
        files.sort();
        files
    }

    pub fn read(&mut self, index: usize, most: usize) -> io::Result<Vec<u8>> {
        read_at_most(self.0.by_index(index)?, most)
    }
}
