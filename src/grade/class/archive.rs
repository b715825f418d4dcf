//! Listings of folders and zips. Only what is on a list can be opened, so no path or link in a
//! submission leads outside it. Nothing is ever unpacked to disk.

use crate::grade::submission::{inner_path, read_at_most};
use crate::store::true_path;
use encoding_rs::WINDOWS_1252;
use serde::{Deserialize, Serialize};
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use unicode_normalization::UnicodeNormalization;
use zip::result::ZipError;
use zip::{SUPPORTED_COMPRESSION_METHODS, ZipArchive};

const OTHER_EXTENSIONS: [&str; 7] = ["7z", "rar", "tar", "gz", "tgz", "bz2", "xz"];

/// The archives that are not read: where their signature is, its bytes, and their name.
const OTHER_SIGNATURES: [(usize, &[u8], &str); 6] = [
    (0, b"7z\xBC\xAF", "7z"),
    (0, b"Rar!", "RAR"),
    (0, b"\x1F\x8B", "gzip"),
    (0, b"BZh", "bzip2"),
    (0, b"\xFD7zXZ", "xz"),
    (257, b"ustar", "tar"),
];
const SIGNATURE_BYTES: u64 = 512;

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

/// Whether its extension names a zip, or an archive of another kind.
pub fn is_archive(name: &str) -> bool {
    let extension = name.rsplit_once('.').map(|(_, extension)| extension.to_lowercase());
    is_zip(name) || extension.is_some_and(|extension| OTHER_EXTENSIONS.contains(&&*extension))
}

/// The kind of archive that begins with `head`, if that is a known one and not a zip.
fn other_archive(head: &[u8]) -> Option<&'static str> {
    let known = OTHER_SIGNATURES
        .iter()
        .find(|(at, signature, _)| head.get(*at..).is_some_and(|rest| rest.starts_with(signature)));
    known.map(|&(.., kind)| kind)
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

/// What stands at one path of a listing. A file is opened by way of its `T`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Listed<T> {
    File(T),
    /// A link or a device. It is listed so that the student is told why it does not count.
    Link,
    /// Its path ends in `/`.
    EmptyFolder,
    /// A folder that cannot be listed, or a member of a zip whose path leads out of it.
    Unreachable,
}

impl<T> Listed<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Listed<U> {
        match self {
            Listed::File(file) => Listed::File(convert(file)),
            Listed::Link => Listed::Link,
            Listed::EmptyFolder => Listed::EmptyFolder,
            Listed::Unreachable => Listed::Unreachable,
        }
    }

    pub fn is_empty_folder(&self) -> bool {
        matches!(self, Listed::EmptyFolder)
    }
}

/// The entries in order, without the folders that turned out to hold something.
fn sorted<T>(mut entries: Vec<(String, Listed<T>)>) -> Vec<(String, Listed<T>)> {
    entries.sort_by(|(first, _), (second, _)| first.cmp(second));
    let mut kept: Vec<(String, Listed<T>)> = Vec::new();
    for (path, entry) in entries {
        kept.pop_if(|(folder, last)| last.is_empty_folder() && path.starts_with(&**folder));
        kept.push((path, entry));
    }
    kept
}

/// A name on disk as text. One that is not UTF-8 keeps a letter for each byte, so that two such
/// names stay apart.
pub fn name_as_text(name: &OsStr) -> String {
    match name.to_str() {
        Some(text) => text.to_owned(),
        None => WINDOWS_1252.decode_without_bom_handling(name.as_encoded_bytes()).0.into_owned(),
    }
}

/// What is under `root`, by the paths from it and in order.
pub fn list_folder(
    root: &Path,
    limits: ListingLimits,
) -> io::Result<Vec<(String, Listed<PathBuf>)>> {
    let mut listed = Vec::new();
    let mut folders = vec![(root.to_owned(), String::new())];
    let mut seen = 0;
    while let Some((folder, prefix)) = folders.pop() {
        let entries = match fs::read_dir(folder) {
            Ok(entries) => entries,
            Err(error) if prefix.is_empty() => return Err(error),
            Err(_) => {
                listed.push((prefix, Listed::Unreachable));
                continue;
            }
        };
        for entry in entries {
            let entry = entry?;
            let name: String = name_as_text(&entry.file_name()).nfc().collect();
            let kind = entry.file_type()?;
            seen += 1;
            if seen > limits.entries {
                return Err(too_many(limits));
            } else if is_clutter(&name) {
                continue;
            } else if kind.is_dir() {
                listed.push((format!("{prefix}{name}/"), Listed::EmptyFolder));
                folders.push((entry.path(), format!("{prefix}{name}/")));
            } else {
                let file = if kind.is_file() { Listed::File(entry.path()) } else { Listed::Link };
                listed.push((prefix.clone() + &name, file));
            }
        }
    }
    Ok(sorted(listed))
}

pub struct Archive(ZipArchive<Metered>);

impl Archive {
    fn new(mut file: Box<dyn Seekable>, name: &str, limits: ListingLimits) -> io::Result<Archive> {
        let mut head = Vec::new();
        file.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut head)?;
        file.rewind()?;
        let extension = name.rsplit('.').next().filter(|_| is_archive(name) && !is_zip(name));
        if !head.starts_with(b"PK")
            && let Some(kind) = other_archive(&head).or(extension)
        {
            return Err(io::Error::other(format!(
                "it is a {kind} archive, and only zips are read; unpack it, and put its files in \
                 its place or in a .zip"
            )));
        }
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
        Archive::new(Box::new(BufReader::new(File::open(path)?)), &path.to_string_lossy(), limits)
    }

    pub fn of_bytes(bytes: Vec<u8>, name: &str, limits: ListingLimits) -> io::Result<Archive> {
        Archive::new(Box::new(Cursor::new(bytes)), name, limits)
    }

    /// Its members by their paths, in order. Only the table of contents is read, so a damaged
    /// member is listed too.
    pub fn list(&self) -> io::Result<Vec<(String, Listed<usize>)>> {
        let mut listed = Vec::new();
        for index in 0..self.0.len() {
            let member = self.0.by_index_data(index)?;
            // A name is UTF-8 if it can be, since macOS does not say so, and otherwise CP437.
            let mut name = member.name()?.into_owned();
            if str::from_utf8(member.name_raw()).is_err() && name.contains('/') {
                // In Shift JIS and Big5, this byte may be the second half of a letter.
                name = name.replace('\\', "＼");
            }
            let Some(path) = inner_path(name.trim_start_matches(['/', '\\'])) else {
                listed.push((name, Listed::Unreachable));
                continue;
            };
            let visible: Vec<_> = path.split('/').take_while(|part| !is_clutter(part)).collect();
            let visible = visible.join("/");
            if visible.is_empty() {
                continue;
            } else if visible != path || name.ends_with(['/', '\\']) {
                listed.push((visible + "/", Listed::EmptyFolder));
            } else {
                let file = if member.is_symlink() { Listed::Link } else { Listed::File(index) };
                listed.push((path, file));
            }
        }
        Ok(sorted(listed))
    }

    pub fn read(&mut self, index: usize, most: usize) -> io::Result<Vec<u8>> {
        let cannot_unpack = |why: &str| io::Error::other(format!("{why}; make the zip again"));
        let listed = self.0.by_index_data(index)?;
        if listed.encrypted() {
            return Err(cannot_unpack("the zip has a password"));
        } else if !SUPPORTED_COMPRESSION_METHODS.contains(&listed.compression()) {
            return Err(cannot_unpack("it is compressed by another method than Deflate"));
        }
        let member = self.0.by_index(index).map_err(|_| cannot_unpack("the zip is damaged"))?;
        read_at_most(member, most).map_err(|error| match error.kind() {
            io::ErrorKind::FileTooLarge => error,
            _ => cannot_unpack("the zip is damaged"),
        })
    }
}
